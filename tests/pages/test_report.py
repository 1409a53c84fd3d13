from tests.pages.driver import checked, open_page, text_of


def test_with_nothing_run_it_says_where_to_start():
    assert "Nothing has been run yet" in text_of(open_page("report"))


def test_it_lists_what_was_run_and_builds_three_files():
    app = open_page("sky", sample="greensboro")
    checked(app.switch_page("pages/report.py").run())
    assert [box.label.partition(" · ")[0] for box in app.checkbox] == ["**Sky classes**"]
    checked(app.button[0].click().run())
    assert len(app.get("download_button")) == 3
