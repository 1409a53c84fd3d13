import gc
import threading
import weakref

from components.frame.tidying import tidy_after_this_run


class Knot:
    def __init__(self):
        self.itself = self


def test_what_a_run_leaves_behind_is_collected_once_it_has_ended():
    collected = threading.Event()

    def run():
        weakref.finalize(Knot(), collected.set)
        tidy_after_this_run()

    gc.disable()
    try:
        threading.Thread(target=run).start()
        assert collected.wait(120)
    finally:
        gc.enable()
