"""Drives the HTML reports in headless Chromium. With SCREENSHOTS=FOLDER it also saves pictures of them."""

import json
import os
import re
from pathlib import Path

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.remote.webelement import WebElement

from support import AWKWARD, RACE, InFolder, find

FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
--disable-component-update --disable-sync --disable-dev-shm-usage --window-size=1400,1000""".split()
TABLE = ("laws", "a = do a; a", "left-unit", "--effects", "none", "--effects", "state", "--tests", "5000")


def luminance(colour: str) -> float:
    """As WCAG defines it, for a CSS `rgb(...)`."""
    channels = [int(part) / 255 for part in re.findall(r"\d+", colour)[:3]]
    linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels]
    return sum(weight * c for weight, c in zip((0.2126, 0.7152, 0.0722), linear))


class Pages(InFolder):
    browser: webdriver.Chrome

    @classmethod
    def setUpClass(cls) -> None:
        options = webdriver.ChromeOptions()
        options.binary_location = find("chromium")
        # Chromium will not start as root with its sandbox on.
        for flag in FLAGS + (["--no-sandbox"] if os.geteuid() == 0 else []):
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
        cls.browser = webdriver.Chrome(service=Service(find("chromedriver")), options=options)
        cls.addClassCleanup(cls.browser.quit)

    def open(self, *arguments: str, status: int = 0) -> None:
        """Writes a page and loads it. Loading must ask for nothing else."""
        self.mfix(*arguments, "--html", "page.html", status=status)
        address = (self.folder / "page.html").as_uri()
        self.browser.get("about:blank")
        self.requests()
        self.browser.get(address)
        self.assertEqual(self.requests(), [address])

    def tearDown(self) -> None:
        self.assertEqual(self.requests(), [])
        # A script's error would be here, and so would a request that the page's policy blocked.
        self.assertEqual(self.browser.get_log("browser"), [])

    def requests(self) -> list[str]:
        events = [json.loads(entry["message"])["message"] for entry in self.browser.get_log("performance")]
        sent = [event["params"]["request"]["url"] for event in events if event["method"] == "Network.requestWillBeSent"]
        return [address for address in sent if not address.startswith("data:")]

    def shown(self, selector: str) -> list[WebElement]:
        return [found for found in self.browser.find_elements(By.CSS_SELECTOR, selector) if found.is_displayed()]

    def texts(self, selector: str) -> list[str]:
        return [found.text for found in self.shown(selector)]

    def press(self, *keys: str) -> list[int]:
        """The step that each run in sight is at, after these keys."""
        webdriver.ActionChains(self.browser).send_keys(*keys).perform()
        return [int(text.split()[0]) for text in self.texts(".stage .number")]

    def test_keys_buttons_and_clicks_step_a_trace(self) -> None:
        self.open("trace", "-e", RACE, "--to", "err")
        self.assertEqual(self.press(Keys.LEFT), [0])
        self.assertEqual(self.press(Keys.RIGHT), [1])
        self.assertEqual(self.texts(".stage .rule"), ["M.1 @1"])
        self.assertEqual(self.texts(".stage .unresolved + dd"), ["x"])
        self.assertEqual(self.texts(".stage .pending"), ["?x"] * 3)
        self.assertIn("makes a fresh variable", self.texts(".stage .meaning")[0])
        self.assertEqual(self.press(Keys.END, Keys.RIGHT), [3])
        self.assertEqual(self.texts(".stage .outcome"), ["err"])
        self.assertEqual(self.press(Keys.LEFT), [2])
        self.assertEqual(self.texts(".stage .next"), ["term 2"])
        self.assertEqual(self.press(Keys.HOME), [0])
        self.shown(".steps li")[1].click()
        self.shown("[data-move=ArrowRight]")[0].click()
        self.assertEqual(self.texts(".stage .number"), ["2 of 3"])

    def test_variants_stand_side_by_side_and_move_together_or_alone(self) -> None:
        self.open("compare", "-e", "Mfix x. do r <- new x; ret 1")
        self.assertEqual(len({run.location["y"] for run in self.shown(".run")}), 1)
        self.assertEqual(self.press(Keys.RIGHT), [1, 1, 1, 1])
        self.assertEqual(self.press("2", Keys.RIGHT), [1, 2, 1, 1])
        self.assertEqual(self.press("0", Keys.LEFT), [0, 1, 0, 0])

    def test_a_refuted_cell_opens_its_counterexample(self) -> None:
        self.open(*TABLE)
        self.assertEqual(self.texts("td"), ["open", "refuted", "proved", "proved"])
        self.assertEqual(self.press(Keys.RIGHT), [])
        self.shown("td button.refuted")[0].click()
        self.assertEqual(self.texts("dialog h2"), ["The equation is refuted"])
        self.assertEqual(self.press(Keys.RIGHT, Keys.RIGHT), [2, 2])
        self.press(Keys.END)
        left, right = self.texts(".stage .outcome")
        self.assertNotEqual(left, right)
        self.assertEqual(self.press(Keys.ESCAPE), [])
        self.assertEqual(len(self.press(Keys.ENTER)), 2)

    def test_a_proved_cell_opens_its_proof(self) -> None:
        self.open(*TABLE)
        self.shown("td button.proved")[0].click()
        self.assertEqual(self.texts("dialog h2"), ["left-unit is proved"])
        self.assertEqual(self.texts(".game thead th"), ["position", "item", "left", "right"])

    def test_the_table_shows_its_equations_and_no_colour_for_open(self) -> None:
        self.open(*TABLE)
        self.assertRegex(self.texts("th .equation")[0], r"(?s)ret .*= ")
        colour = self.shown("td .open")[0].value_of_css_property("color")
        channels = [int(part) for part in re.findall(r"\d+", colour)[:3]]
        self.assertLess(max(channels) - min(channels), 30, colour)

    def test_saved_continuations_have_a_line_each(self) -> None:
        self.open("trace", "-e", "do callcc j. ret 1; callcc k. ret 2")
        self.press(Keys.END, Keys.LEFT)
        saved = [line.location for line in self.shown(".stage dd") if re.match(r"k\d = ", line.text)]
        self.assertEqual((len({place["x"] for place in saved}), len({place["y"] for place in saved})), (1, 2))

    def test_both_colour_schemes_can_be_read(self) -> None:
        program = str(Path(__file__).parents[2] / "scenarios/programs/object.mml")
        pages = [(("compare", program), 0), (("prove", "left-shrinking", "--effects", "continuations"), 1), (TABLE, 0)]
        for arguments, status in pages:
            self.open(*arguments, status=status)
            self.press(*[Keys.RIGHT] * 4)
            for scheme in ("light", "dark"):
                features = [{"name": "prefers-color-scheme", "value": scheme}]
                self.browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": features})
                page = luminance(self.shown("body")[0].value_of_css_property("background-color"))
                self.assertEqual(page > 0.5, scheme == "light")
                for text in self.shown("h1, .hint, .stage .rule, .stage dd, header .outcome, td, td button"):
                    darker, lighter = sorted([page, luminance(text.value_of_css_property("color"))])
                    self.assertGreater((lighter + 0.05) / (darker + 0.05), 4.5, text.text)
                if folder := os.environ.get("SCREENSHOTS"):
                    self.browser.save_screenshot(f"{folder}/{arguments[0]}-{scheme}.png")

    def test_markup_in_a_program_stays_text(self) -> None:
        law = f"do print {AWKWARD}; ret 1 = ret 1"
        for arguments, status in [
            (("trace", "-e", f"ret {AWKWARD}"), 0),
            (("compare", "-e", f"ret {AWKWARD}"), 0),
            (("refute", law), 1),
            (("laws", law, "--effects", "output"), 0),
        ]:
            self.open(*arguments, status=status)
            for cell in self.shown("td button"):
                cell.click()
            self.assertIn(AWKWARD, self.texts(".stage")[0])
            self.assertEqual(self.press(Keys.RIGHT)[0], 1)
            self.assertEqual(len(self.browser.find_elements(By.CSS_SELECTOR, "script, img")), 1)
