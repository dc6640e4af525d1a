"""The page, in headless Chromium, against a real installation. scripts/test-browser runs it."""
import base64
import contextlib
import json
import os
import pathlib
import re
import subprocess
import tempfile
import unittest

from selenium.common.exceptions import NoSuchElementException, StaleElementReferenceException
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import Select, WebDriverWait

from chromium import serving, start_chromium

PATIENCE_S = 60
EXAMPLES = pathlib.Path(__file__).resolve().parents[2] / "examples"
MARKUP = "<IMG SRC=X ONERROR=ALERT(1)><B>BOLD</B><SCRIPT>ALERT(2)</SCRIPT>"
MARKUP_DECK = f"MARKUP,1,10,4000.\nCOPYSBF(INPUT,OUTPUT)\n~eor\n{MARKUP}\n~eoi\n"


def setUpModule():
    global browser, folder
    folder = pathlib.Path(unittest.enterModuleContext(tempfile.TemporaryDirectory()))
    os.environ["GLASSHOUSE_RUNTIME_DIR"] = str(folder / "sockets")
    browser = unittest.enterModuleContext(start_chromium(folder))


def glasshouse(*words):
    return subprocess.run(["glasshouse", *words], check=True, text=True, stdout=subprocess.PIPE).stdout


def eventually(condition, what):
    passing = (NoSuchElementException, StaleElementReferenceException)
    return WebDriverWait(browser, PATIENCE_S, 0.05, passing).until(lambda _: condition(), what)


def find(selector):
    return eventually(lambda: browser.find_element(By.CSS_SELECTOR, selector), f"no {selector}")


def text_of(selector):
    return browser.find_element(By.CSS_SELECTOR, selector).get_property("textContent")


def see(selector, text):
    eventually(lambda: text in text_of(selector), f"{selector} never showed {text!r}")


def click(selector):
    eventually(lambda: find(selector).is_displayed() and not find(selector).click(), f"{selector} is hidden")


def open_view(name):
    click(f"nav [href='#{name}']")
    find(f"#{name}-view:not([hidden])")


def press(*keys):
    ActionChains(browser).send_keys(*keys).perform()


class Page(unittest.TestCase):
    @contextlib.contextmanager
    def page(self, *words):
        self.run_folder = folder / self._testMethodName
        with serving(*words, "--dir", self.run_folder) as address:
            browser.get(address)
            find("body[data-condition]")
            yield
            self.assertEqual(browser.get_log("browser"), [])
            browser.get("about:blank")

    def test_a_job_waits_for_a_dead_disk_prints_its_listing_and_can_be_gone_back_to(self):
        with self.page("up", "--pace", "max"):
            see("#condition", "Idle")
            click("#play")
            see("#condition", "Paused")
            open_view("cards")
            Select(find("#example")).select_by_visible_text("copy.job")
            see("#fan .current .printing", "COPY,")
            click("#submit")
            open_view("room")
            see("#room-jobs", "in progress")
            glasshouse("step", "200")
            click("[data-unit=disk0]")
            click("#kill")
            find("[data-unit=disk0][data-state=down]")
            click("#play")
            see("#waits", "DISK 0 NOT READY")
            see("#condition", "Idle")
            self.assertIn("in progress", text_of("#room-jobs"))
            stuck = json.loads(glasshouse("status", "--json"))["events"]

            click("#attach")
            click("#room-jobs .ended")
            listing = (self.run_folder / "listings/0001-COPY.txt").read_text()
            self.assertIn("VERIFY GOOD", listing)
            see("#paper", listing.replace("\f", ""))
            self.check_saving_and_printing(listing)

            open_view("timeline")
            click("#back")
            see("#condition", "Earlier")
            self.go_back_to(stuck)

    def check_saving_and_printing(self, listing):
        click("#save-listing")
        saved = folder / "0001-COPY.txt"
        eventually(lambda: saved.exists() and saved.read_text() == listing, "the listing was not saved")
        pdf = base64.b64decode(browser.execute_cdp_cmd("Page.printToPDF", {"preferCSSPageSize": True})["data"])
        self.assertEqual(len(re.findall(rb"/Type /Page\b", pdf)), len(listing.strip("\f").split("\f")))
        self.assertIn(b"/MediaBox [0 0 1071", pdf)  # 14 7/8 inches, in points

    def go_back_to(self, stuck):
        """The scrubber goes to deadstart; the last events before the disk came back show the wait."""
        open_view("memory")
        find("#scrubber").send_keys(Keys.HOME)
        see("#time", "0:00:00.000")
        eventually(lambda: "VERIFY" not in text_of("#table-dayfile"), "the dayfile did not go back")

        trace = [json.loads(line) for line in glasshouse("trace", "--format", "jsonl").splitlines()]
        seconds = f"{(trace[stuck - 1]['time_ns'] - 1) / 1e9:.9f}"
        browser.execute_script("location.hash = arguments[0]", f"memory@{seconds}")
        see("#table-cp", "DISK 0 NOT READY")
        for request, part in ("cp", "#table-cp"), ("memory 0 40", "#dump"):
            see(part, glasshouse("replay", "--until", seconds, request).split("\n", 1)[1])
        open_view("room")
        find("[data-unit=disk0][data-state=down]")
        click("#now")
        find("[data-unit=disk0][data-state=up]")

    def test_markup_in_a_deck_stays_text_on_cards_on_paper_and_in_events(self):
        with self.page("up", "--inline", "--pace", "max"):
            open_view("cards")
            find("#deck").clear()
            find("#deck").send_keys(MARKUP_DECK)
            see("#fan", MARKUP.replace(" ", "\u00a0"))
            click("#submit")
            open_view("listings")
            see("#paper", MARKUP)
            find("#listing-jobs .ended")

            trace = map(json.loads, glasshouse("trace", "--format", "jsonl").splitlines())
            printed = next(event for event in trace if event["kind"] == "printed" and MARKUP in event["detail"])
            browser.execute_script("location.hash = arguments[0]", f"timeline@{printed['time_ns'] / 1e9:.9f}")
            see("#events", MARKUP)
            self.assertEqual(browser.find_elements(By.CSS_SELECTOR, "body img, body script, #paper b"), [])

    def test_the_keyboard_alone_works_a_narrow_window(self):
        narrow = {"width": 380, "height": 700, "deviceScaleFactor": 1, "mobile": False}
        browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", narrow)
        self.addCleanup(browser.execute_cdp_cmd, "Emulation.clearDeviceMetricsOverride", {})
        with self.page("up", "-i", "gecos", "--inline", "--pace", "max"):
            find("[data-unit=tape1]").send_keys(Keys.ENTER)
            press(Keys.TAB, Keys.ENTER)
            find("[data-unit=tape1][data-state=down]")
            for key, view in enumerate(["room", "console", "cards", "listings", "timeline", "memory"], 1):
                press(str(key))
                find(f"#{view}-view:not([hidden])")
                self.assertEqual(find("main").get_property("scrollWidth"), find("main").get_property("clientWidth"))
            press("2")
            find("#console-view:not([hidden]) #typed").send_keys("status", Keys.ENTER)
            see("#roll .typed", "status")

    def test_a_tape_drive_takes_a_reel_and_a_fault_and_gives_the_reel_back(self):
        reel = folder / "reel.tap"
        reel.write_bytes(b"\4\0\0\0TAPE\4\0\0\0")
        with self.page("up", "-i", "stretch", "--inline", "--pace", "max"):
            click("[data-unit=tape1]")
            find("#reel-file").send_keys(str(reel))
            see("#unit-doing", "a tape of 12 bytes")
            click("#inject")
            find("[data-unit=tape1].faulty")
            click("#fault-clear")
            find("[data-unit=tape1]:not(.faulty)")
            click("#unload")
            saved = folder / "tape1.tap"
            eventually(lambda: saved.exists() and saved.read_bytes() == reel.read_bytes(), "the reel was not saved")
            click("#checkpoint")
            eventually(lambda: "event-" in glasshouse("checkpoints"), "no checkpoint was taken")

    def test_a_bar_of_a_recorded_run_leads_to_its_words(self):
        glasshouse("run", "--inline", "--dir", folder / self._testMethodName, EXAMPLES / "chippewa/hello.job")
        with self.page("replay"):
            self.assertFalse(find("#kill").is_displayed())
            open_view("timeline")
            see("#timeline-note", "zoom")
            lanes = find("#lanes")
            # The printer's channel is the last lane, and printing is the last that a job does.
            corner = lanes.size["width"] * 0.47, lanes.size["height"] / 2 - 10
            ActionChains(browser).move_to_element_with_offset(lanes, *corner).click().perform()
            see("#words", "-> printer0 ch 13")


if __name__ == "__main__":
    unittest.main(verbosity=2, warnings="ignore")
