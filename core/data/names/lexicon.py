"""The words that columns are named with. They run out at some language, so values vote too."""

from __future__ import annotations

from .words import any_of

FLAG = any_of(
    r"flags?|qc|qn|qf|qi|quality|status|source|code|type|label|valid",
    "qualitaet qualite calidad kwaliteit 品質 番号 情報 质量 状态 플래그 качеств",
)
NO_QUANTITY = any_of(
    r"uncert\w*|id|count|counts|variance|prob|probability|lat|latitude|lon|longitude|error|ratio|"
    r"index|duration|dauer|record|ti|turbulence|turbulenz\w*|availability|samples|height|"
    r"elevation|altitude|sunshine|voltage|frequency|efficiency|shear|veer|roughness|visibility"
)
DEVIATION = any_of(
    r"std\w*|sd|sdev|stdev|sigma|sig|deviation|dispersion|dev|spread",
    "standardabw standardavv afwijking ecart desviacion desvio deviazione odchyl "
    "sapma hajonta отклонен 标准差 偏差 표준편차",
)
MAXIMUM = any_of(
    r"max\w*|mx|gust\w*|gst|peak|hi|highest|high speed|speed high|fastest|sustained|extreme|"
    r"\w*boe|\w*boeen|fx|racha\w*|naraz\w*|kast",
    "windstoot rafale rafaga rajada raffica puuska poryw byvind vindkast vindstod spitze hamle "
    "maksim loekes ριπ порыв порив макс 阵风 极大 最大 最高 瞬間 돌풍 최대 최고 순간",
)
MINIMUM = any_of(r"min|minim\w*|lull|lowest|low speed|speed low|мин", "миним 最小 最低 최소 최저")
MEAN = any_of(
    r"avg|ave|average|mean|\w*mittel\w*|moy\w*|medi[ao]|promedio|gem|gemiddeld\w*|ortalama",
    "medel middel sredni keski prumer средн 平均 평균",
)
COUNTER = any_of(
    r"total|today|lifetime|counter|meter|cum\w*|accum\w*|acumul\w*|register|reading|odometer|heute",
    "zaehler gesamt tages compteur contador contatore teller licznik "
    "счетчик 累计 累積 積算 当日 누적",
)
FORECAST = any_of(
    r"\w*forecast\w*|fcst|fc|nwp|predicted|prediction|pred|day ?ahead|week ?ahead|intraday",
    "prognos prognoz vorhersage verwachting voorspel prevision previsao pronostico ennuste "
    "tahmin прогноз 预测 预报 予測 予報 예측",
)
REFERENCE = any_of(r"era ?5\w*|merra\w*|reanalysis|reanalyse|cfsr|ncep|true")
LEAD = any_of(r"lead|leadtime|horizon|hors|(forecast|fcst) (step|hour|period)|^step$|vorlauf\w*")
ISSUE = any_of(r"issue\w*|init\w*|run|origin|base ?time|ref(erence)? ?time|publi\w*|creat\w*")
SOLAR = any_of(r"pv|pvs", "solar solaire photovolt fotovolt zonne güneş солнеч 光伏 太陽光 태양광")
WIND = any_of(r"wind\w*|turbine|wtg|\w+shore|vind\w*", "eolien eolic tuuli wiatr ветр 风 風 풍력")
LOAD = any_of(
    r"load|demand|\w*last|consum\w*|carga|demanda",
    "verbrauch verbruik consommation forbruk kulutus zapotrzeb потреблен нагрузк 负荷 需要 수요",
)

_LIGHT = (
    r"ghi|global\w*|glob|glo|g h|irradian\w*|irradia[ct]\w*|irr|irrad|insolation|radiation|"
    r"radiacion|radiacao|radiazione|irraggiamento|rayonnement|pyrano\w*|piranomet\w*|"
    r"cglo|solar ?r?ad\w*|sol rad|srad|slr|ssrd|rsds|swd|swdown|swgdn|sw in|sw dwn|short ?wave|"
    r"dw solar|gs 10|fg lberg|fg strahl"
)
_LIGHT_STEMS = (
    "strahlung straling strålning säteily promieniowani naslonecznieni zareni sugarzas radiati "
    "isinim radyasyon ακτινοβολ радиаци излучени инсоляц 辐射 辐照 日射 일사"
)
_TILTED = (
    r"poa\w*|gti|gii|tilt\w*|plane|inclin\w*|inc|module?|panel|array|g i|g t|gpoa|glob eff|"
    r"tracker|geneigt\w*|modulebene|(collector|kollektor)\w*|plano|\w*斜面\w*|\w*傾斜\w*|"
    r"pochyl\w*|κεκλιμ\w*|modul[oi]\w*|\w*倾斜\w*|\w*경사\w*|наклон\w*"
)
_DIRECT = r"dni|bni|direct[aeo]?|direkt\w*|dirett\w*|beam|pyrhel\w*|gb n|прям\w*|\w*直[射达達接]\w*"
_DIFFUSE = (
    r"dhi|dif|diff|dif+us\w*|gd h|himmel\w*|haja\w*|rozprosz\w*|"
    r"рассеян\w*|\w*散[射乱]\w*|\w*산란\w*"
)
_NO_SUNLIGHT = (
    r"etrn?|toa|extra\w*|\w*illum\w*|lum|uv\w*|par|lw\w*|long ?wave|langwell\w*|gegen\w*|"
    r"infrared|ir|thermal|net\w*|up\w*|uw|out|outgoing|refle\w*|albedo|terrestrial|kt|temp\w*|"
    r"rear|back|bak|soil|flux heat|heat|density|bhi|gb i|gd i|gr i|\w*反射\w*|\w*净\w*"
)
_NOT_GLOBAL = rf"{_NO_SUNLIGHT}|{_TILTED}|{_DIRECT}|{_DIFFUSE}|dir|normal|gb|gd"
_CLEAR = r"clear|clearsky|clrsky|clr|cs ghi|ghi cs|ghics|csghi|mcclear"
_TEMPERATURE = r"\w*temp|\w*temperat\w*|tmp|tair|tamb|t air|t amb|ta|atmp|dry ?bulb|tdry|tmp[cf]"
_TEMPERATURE_STEMS = "lämpötila teplota hőmérséklet sıcaklık θερμοκρ температур 温度 気温 气温 기온"
_DEW = r"dew\w*|dwp[cft]|tdew|\w*punkt\w*|\w*punts?\w*|rosee|rocio|orvalho|rugiada|росы|\w*露点\w*"
_MODULE = r"modul\w*|panel|cell|pv|bom|array|\w*组件\w*|\w*모듈\w*"
_NUMBERED_CUP = r"^v (\d \d+ m|\d+ m (avg|mean|max|min|std|sd))"
_VERTICAL = r"vert|verti[ck]a\w*|z wind|wind z|upward|^w \w*wind|^w \d|\w*垂直\w*|\w*鉛直\w*"

# Quantity: words that name it, and words that make it something else. The first match counts.
QUANTITY_WORDS = {
    "zenith": (any_of(r"zenith?\w*|sza|zen"), any_of(r"lum\w*|cos")),
    "clear_sky": (any_of(_CLEAR), any_of(_NOT_GLOBAL)),
    "ghi": (any_of(_LIGHT, _LIGHT_STEMS), any_of(f"{_NOT_GLOBAL}|{_CLEAR}")),
    "dni": (any_of(_DIRECT), any_of(rf"{_NO_SUNLIGHT}|{_TILTED}|{_CLEAR}|hor\w*")),
    "dhi": (any_of(_DIFFUSE), any_of(rf"{_NO_SUNLIGHT}|{_TILTED}|{_CLEAR}|press\w*")),
    "poa": (any_of(_TILTED), any_of(f"{_NO_SUNLIGHT}|{_DIRECT}|{_DIFFUSE}|{_CLEAR}|angle|ground")),
    "vertical_wind": (any_of(_VERTICAL), any_of(r"angle|axis")),
    "wind_direction": (
        any_of(
            r"direction|dir|wdir|wd|winddir\w*|drct|dd 10|wa avg|wind from|vane|direccion|"
            r"direcao|direzione|smer|yonu|suunta",
            "richtung richting riktning retning kierunek irany directia направлен 风向 風向 풍향",
        ),
        any_of(r"nacelle position|yaw|wave|current|relative|rad\w*|sw|irr\w*"),
    ),
    "wind_speed": (
        any_of(
            r"speed|spd|wspd|ws|windspeed\w*|windspd|wnd ?spd|wind ?vel\w*|velocity|vitesse|"
            r"gusts?|gst|windgust\w*|\w*boe|\w*boeen|windstoot|rafales?|ff|ff 10|sknt|vel|"
            rf"{_NUMBERED_CUP}|velocidade?|velocita|anemo\w*|anem|v wind|vwind|hizi|sfc wind|"
            r"^(avg |mean |average )?(wind|vent|viento|vento|vind|wiatr|ветер)"
            r"( avg| mean)?( \d+ m)?$",
            "geschwindigkeit snelheid hastighe vindstyrk nopeus prędkość rychlost sebesség "
            "viteza kecepatan ταχυτητ скорост швидкіст 风速 風速 풍속",
        ),
        any_of(
            r"rotor\w*|gen|generator\w*|shaft|gear\w*|fan|pump|current|component|drive|"
            rf"(?!{_NUMBERED_CUP})^[uvw] |"
            r"[xyz] wind|eastward|northward|zonal|meridional|radial|friction|sound|ship|vehicle|"
            rf"water|wave|flow|dopp\w*|run|chill|{_VERTICAL}"
        ),
    ),
    "pressure": (
        any_of(
            r"pressure|press?|baro\w*|\w*druck|\w*druk|pression|slp|mslp?|qnh|qff|qfe|bp|"
            r"presion|pressao|pressione|lufttryc?k|^p \d+ m$|pp 10|pmer|tlak|"
            r"^(sp|ps)(( [hk])? pa)?$",
            "paine ciśnienie nyomás basınç presiune давлени 气压 気圧 기압",
        ),
        any_of(
            r"vapou?r|dampf\w*|oil|hydraul\w*|gear\w*|brake|tendency|change|diff\w*|pump",
            "蒸気 水汽 증기",
        ),
    ),
    "humidity": (
        any_of(
            r"humid\w*|rh|rhum|relhum|hum|rf tu|rf 10|humedad|umidade|umidita|nem",
            "feuchte feuchtigkeit vochtigheid fuktighet kosteus wilgotno vlhkost "
            "влажност 湿度 습도",
        ),
        any_of(r"specific|absolute?|soil|inside|indoor|^in"),
    ),
    "dew_point": (any_of(_DEW), any_of(r"zeit\w*|mess\w*|tid\w*")),
    "temperature": (
        any_of(rf"{_TEMPERATURE}|^t \d+ m|tt tu|tt 10|ot avg", _TEMPERATURE_STEMS),
        any_of(
            rf"{_DEW}|{_MODULE}|wet|water|sea|soil|ground|boden\w*|bearing|gear\w*|oil|gen|"
            r"generator|rotor|stator|motor|inverter|transformer|converter|cabinet|box|hub|case|"
            r"dome|logger|int|internal|inside|indoor|innen\w*|battery|apparent|feels|^p temp|^in"
        ),
    ),
    "module_temperature": (
        any_of(
            rf"({_MODULE}) ?(\d+ )?temp\w*|temp\w* ({_MODULE})|t ?(mod\w*|cell|array)", "组件温度"
        ),
        any_of(r"coef\w*"),
    ),
    "rain": (
        any_of(
            r"rain\w*|precip\w*|prcp|prec|prectot\w*|niederschlag\w*|regen|neerslag|pluie|rws 10|"
            r"^tp$|lluvia|chuva|pioggia|opad\w*|sade\w*",
            "nederbörd nedbør yağış осадк 降水 降雨 雨量 강수",
        ),
        any_of(r"precipitable|water|days?|hours|ind"),
    ),
    "cloud": (
        any_of(
            r"cloud\w*|sky ?cover|tot ?cld|opq ?cld|cld|cldc|tcc|oktas?|bewoelkung|bedeckung\w*|"
            r"bewolking|nebulosite|nuage\w*|^v n$",
            "nubosidad zachmurzenie облачност 云量 雲量 운량",
        ),
        any_of(r"base|ceiling|optical|depth|top|opacity"),
    ),
    "price": (
        any_of(r"price|lmp|rrp|prix|precio|preco|prezzo|prijs|pris|cena", "preis цена 价格 価格"),
        any_of("area|zone"),
    ),
    "power": (
        any_of(
            r"power|pwr|load|demand|generation|production|output|energy|consumption|yield|pac|"
            r"p ac|p avg|pv|e grid|\w*leistung|\w*erzeugung|\w*verbrauch|\w*einspeisung|netzlast|"
            r"\w*ertrag|\w*energi\w*|photovoltaik|vermogen|verbruik|opwek\w*|puissance|"
            r"consommation|eolien\w*|solaire|onshore|offshore|potencia|potenza|generacion|"
            r"geracao|patv|moc|effekt|teho|guecue?|capacity factor",
            "produ prodott zapotrzeb zählerstand výkon teljesítmény üretim ισχυ мощност выработк "
            "потужн 功率 发电 出力 発電 電力 电量 负荷 발전 출력",
        ),
        any_of(
            r"reactive|reactiva|blind\w*|apparent|schein\w*|power factor|load factor|density|curve|"
            r"loss\w*|lost|verlust\w*|curtail\w*|set ?point|sollwert\w*|limit\w*|rated|"
            r"nominal|installed|capacity(?! factor)|cost\w*|co 2|^il",
            "无功 装机 реактив",
        ),
    ),
}
# These words alone also describe a panel or a bank transfer, so they need light or its unit.
NEED_LIGHT = {"poa": r"poa\w*|gti|gii|gpoa|g i", "dni": "dni|bni|gb n", "dhi": "dhi|gd h"}
LIGHT = any_of(_LIGHT, _LIGHT_STEMS)
HORIZONTAL = any_of(
    r"ghi|g h|hor|horiz\w*|orizz\w*|ssrd|rsds", "poziom οριζοντ 水平 全天 горизонт 수평"
)
AIR = any_of(r"air|amb\w*|out\w*|ext\w*|dry ?bulb|tair|tamb", "luft aussen buiten 気温 气温 기온")
PART = any_of(
    r"turbine|wtg|wt|wec|inverter|inv|string|mppt|unit|phase|l [123]|pac [rst]|"
    r"low|mid|high|opq|opaque|dc|"
    r"pdc|array|batt\w*|potential|theoretical|available|possible|expected|t 10 n|vector|"
    r"verfuegb\w*|adjusted|input|import\w*|export\w*|(from|to) grid|self|directly|bezug\w*"
)
WHOLE = any_of(
    r"total|sum|farm|plant|park|gesamt|e grid|grd|active|power|pac|ac|produ\w*|prodott\w*|"
    r"generat\w*|yield|output|\w*leistung|\w*erzeugung"
)
ACTUAL = any_of(
    r"measured|actual|observed|obs|metered|real|ist", "gemessen rzeczywist 実績 实际 실적"
)
NUMBERED = any_of(r"turbine|wtg|wt|wec|t|ch|channel|station|site|node|no|nr|id|unit|sensor|buoy")
