"""The dashboard in Chromium. Screenshots go to build/screenshots."""

import csv
import socket

import pytest
from browser import Browser
from harness import REV, ROOT, wait_until
from selenium.webdriver import ActionChains, Keys


@pytest.fixture(scope="module")
def downloads(tmp_path_factory):
    return tmp_path_factory.mktemp("browser")


@pytest.fixture(scope="module")
def chromium(downloads):
    with Browser(downloads) as browser:
        yield browser


@pytest.fixture
def page(start, start_rig, chromium):
    """It leaves the page before the twins stop. An error in the console that the test has not taken fails it."""
    yield chromium
    errors = chromium.errors()
    chromium.execute_script("localStorage.clear()")
    chromium.get("about:blank")
    assert errors == []


def test_it_says_why_the_axis_stands(page, start):
    twin = start()
    page.open(twin.url)
    for name, value in (("0x6072", 0), ("0x6060", 3), ("0x6040", 6), ("0x6040", 15), ("0x60FF", 600)):
        twin.put(name, value)
    page.wait_for("#why.warning", "Not moving: 0x6072 (max_torque) is 0")
    twin.put("0x6072", 1000)
    page.wait_for("#why.quiet", "Moving as asked.")


def test_it_follows_a_real_master_and_a_jam_by_click_reaches_the_master(page, start, downloads):
    twin = start("--count", 3, "--set", "0x6083=1500", "--set", "0x6084=1500")
    node = twin.node()
    page.open(twin.url)
    page.wait_for("#states [aria-current=true] span", "Switch on disabled")
    node.controlword = 0x0F
    page.wait_for("#finding-list", "send Shutdown (0x0006) first")
    node.op_mode = "PROFILED POSITION"
    node.state = "OPERATION ENABLED"
    page.wait_for("#states [aria-current=true] span", "Operation enabled")
    page.wait_for("#control-bits .set", "Enable operation")
    for target in (25, 4):
        node.move_to(target * REV)
        wait_until(lambda target=target: page.plotted("position_rev")[-1][1] == pytest.approx(target, abs=0.001))
    assert max(speed for _, speed in page.plotted("speed_rpm")) == pytest.approx(1000, rel=0.02)
    page.wait_for("#tiles", "4.000 rev")
    page.one("#finding-list summary").click()
    page.wait_for(".trace", "controlword")
    page.shoot("light")

    page.one("#trigger").click()
    node.sdo[0x6510][0x22].raw = REV
    node.move_to(100 * REV)
    page.one("[name=jam]").click()
    assert wait_until(lambda: node.emcy.active)[0].code == 0x8611
    page.wait_for("#fault", "17-0")
    page.wait_for("#scope-state", "stopped on the fault")
    held = page.plotted("torque_nm")
    page.one("#zoom-in").click()
    assert page.plotted("torque_nm")[0][0] > held[0][0]
    page.one("#theme").click()
    assert page.one("body").value_of_css_property("background-color") == "rgba(17, 22, 29, 1)"
    page.shoot("dark")

    page.one("#export").click()
    wait_until((downloads / "drive1.csv").exists)
    rows = list(csv.DictReader((downloads / "drive1.csv").open()))
    assert float(rows[-1]["time_s"]) - float(rows[-1001]["time_s"]) == pytest.approx(1)
    assert (rows[0]["fault"], rows[-1]["fault"]) == ("0", "1")


def test_an_edit_by_keyboard_is_read_back_over_the_bus_and_a_bad_one_is_explained(page, start):
    twin = start()
    node = twin.node()
    page.open(twin.url)
    page.wait_for("#parameter-count", " of ")
    ActionChains(page).send_keys("/", "following error time").perform()
    wait_until(lambda: page.texts("#parameter-rows td:first-child") == ["0x6066"])
    assert page.texts("#parameter-rows td")[3:] == ["ms", "0 to 27314", "0"]
    ActionChains(page).send_keys(Keys.TAB, Keys.TAB, "0x19", Keys.ENTER).perform()
    wait_until(lambda: node.sdo[0x6066].raw == 25)

    ActionChains(page).send_keys(Keys.END, "0000", Keys.ENTER).perform()
    page.wait_for("#notice", "Write 0 to 27314")
    assert node.sdo[0x6066].raw == 25
    (refusal,) = page.errors()
    assert "400" in refusal

    page.one("#search").send_keys(Keys.CONTROL, "a", Keys.NULL, Keys.DELETE)
    page.one("#changed").click()
    wait_until(lambda: page.texts("#parameter-rows td:first-child") == ["0x6066", "0x6510:0xC0"])
    page.shoot("parameters")


def test_sixty_four_drives_are_walked_by_arrow_keys_and_each_can_be_broken(page, start_rig):
    rig = start_rig("vmmore-gsd300n", count=64)
    page.open(rig.url)
    assert len(page.texts(".drive")) == 64
    page.one(".drive").send_keys(Keys.DOWN * 40)
    wait_until(lambda: page.texts("#name") == ["drive41"])
    page.one("#alarm").send_keys("AL.23", Keys.TAB, Keys.ENTER)
    rig["drive41"].wait_until(fault="AL.23")
    page.wait_for(".drive[aria-current=true]", "AL.23 Overvoltage")
    page.shoot("many")
    page.one("#power-cycle").click()
    rig["drive41"].wait_until(fault=None)
    page.one("[name=load_torque_nm]").send_keys(Keys.CONTROL, "a", Keys.NULL, "0,25", Keys.ENTER)
    wait_until(lambda: rig["drive41"].mechanics()["load_torque_nm"] == 0.25)
    page.one("#drive-filter").send_keys("drive6")
    wait_until(lambda: len(page.texts(".drive")) == 6)


@pytest.mark.parametrize(
    ("target", "words"),
    [
        ("ct-unidrive-sp", "RUN FWD"),
        ("invt-gd350", "Write"),
        ("yaskawa-sgdv", "No coast stop"),
        (ROOT / "examples" / "terminals.toml", ""),
    ],
)
def test_each_family_is_shown_in_its_own_terms(page, start_rig, target, words):
    page.open(start_rig(target).url)
    page.wait_for("#control-bits", words)
    wait_until(lambda: page.texts("#parameter-rows tr"))
    page.shoot(str(target).rsplit("/")[-1])


def test_the_front_panel_follows_its_keys_and_a_pulse_train_moves_the_drive(page, start_rig):
    rig = start_rig("vmmore-isd300n", modbus="tcp:127.0.0.1:0", set={"Pn000": 0, "Pn413": 1})
    page.open(rig.url)
    page.wait_for("#display", "00000")
    page.one("[name=key_shift]").click()
    wait_until(lambda: page.texts("#display") == ["C"])
    page.one("#faults summary").click()
    for name, value in (("pulse_target", "25000"), ("pulse_rate_hz", "50000")):
        page.one(f"[name={name}]").send_keys(Keys.CONTROL, "a", Keys.NULL, value, Keys.ENTER)
    page.wait_for("#tiles", "2.500 rev")
    page.one("[name=key_up]").send_keys(Keys.SPACE)
    wait_until(lambda: page.texts("#display") == ["r"])
    page.shoot("panel")


def test_names_stay_text(page, start_rig, tmp_path, eds):
    markup = "<script>alert(1)<img src=x>"
    (tmp_path / "odd.eds").write_text(eds.read_text().replace("=profile_velocity", f"={markup}"))
    (tmp_path / "rig.toml").write_text(f"[[drive]]\nmodel = 'odd.eds'\nname = '{markup}#?%'\n")
    rig = start_rig(tmp_path / "rig.toml")
    rig.drives[0]["0x6040"] = 0x0F
    page.open(rig.url)
    page.one("#all-findings").click()
    page.one("#search").send_keys("6081")
    for place in ("#name", ".drive b", "#finding-list", "#parameter-rows"):
        page.wait_for(place, markup)
    assert page.texts("body script, main img, nav img") == []


def test_a_browser_that_does_not_read_holds_nothing_up(start):
    twin = start("--count", 64, "--clock", "manual")
    with socket.socket() as stuck:
        stuck.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1024)
        stuck.connect(("127.0.0.1", twin.http_port))
        stuck.sendall(b"GET /api/stream?drive=drive1 HTTP/1.1\r\nHost: localhost\r\n\r\n")
        node = twin.node()
        for value in range(30):
            twin.advance(3)
            node.sdo[0x6066].raw = value
        assert twin.get("0x6066") == 29
