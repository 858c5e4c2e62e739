"""The lab's page in headless Chromium."""

import base64
import http.client
import io
import json
import subprocess
from urllib.parse import urlsplit

import numpy as np
from PIL import Image
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select

from support import CAMSIM, wait_until


class Lab:
    """A running `camsim lab`."""

    def __init__(self, *arguments, command="lab"):
        self.process = subprocess.Popen([CAMSIM, command, *map(str, arguments)],
                                        stdout=subprocess.PIPE, text=True)
        variables = {}
        while "CAMSIM_WEB" not in variables:
            name, value = self.process.stdout.readline().strip().split("=", 1)
            variables[name] = value
        self.url, self.control = variables["CAMSIM_WEB"], variables["CAMSIM_CONTROL"]

    def ask(self, method, path, body=None, **headers):
        link = http.client.HTTPConnection(urlsplit(self.url).netloc)
        link.request(method, path, body, headers)
        reply = link.getresponse()
        return reply.status, reply.read()

    def call(self, name, browser=None, **details):
        """As the page does."""
        headers = {"Camsim-Browser": browser} if browser else {}
        body = json.dumps({"call": name, **details})
        return json.loads(self.ask("POST", "/call", body, **headers)[1])

    def boards(self):
        """The processes of the browsers' own boards."""
        found = subprocess.run(["pgrep", "-P", str(self.process.pid), "-f", "^camsim serve"],
                               capture_output=True, text=True)
        return found.stdout.split()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.terminate()
        assert self.process.wait(60) == 0


class Page:
    def __init__(self, downloads):
        options = webdriver.ChromeOptions()
        # Chromium's sandbox does not start as root or in most containers.
        for flag in ("--headless=new", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage",
                     "--disable-background-networking", "--no-proxy-server"):
            options.add_argument(flag)
        options.add_experimental_option("prefs", {"download.default_directory": str(downloads)})
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        self.driver = webdriver.Chrome(service=Service("/usr/bin/chromedriver"), options=options)
        self.resize(1366, 768)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.driver.quit()

    def resize(self, width, height):
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": width, "height": height, "deviceScaleFactor": 1, "mobile": False})

    def open(self, url):
        self.driver.get(url)
        wait_until(lambda: self.text("position"))
        self.settle()

    def __getitem__(self, name):
        return self.driver.find_element(By.ID, name)

    def all(self, selector):
        return self.driver.find_elements(By.CSS_SELECTOR, selector)

    def text(self, name):
        return self.driver.execute_script(
            "return document.getElementById(arguments[0])?.textContent", name)

    def settle(self):
        wait_until(lambda: self.all("body[aria-busy=false]"))

    def click(self, *names):
        for name in names:
            self[name].click()
            self.settle()

    def choose(self, name, value):
        Select(self[name]).select_by_value(value)
        self.settle()

    def press(self, *keys):
        """Wherever the focus is."""
        ActionChains(self.driver).send_keys(*keys).perform()

    def focus(self):
        return self.driver.switch_to.active_element.get_attribute("id")

    def state(self, expression):
        return self.driver.execute_async_script(
            f"import('./state.js').then(({{state}}) => arguments[0]({expression}))")

    def words(self, lane):
        """What the analyser has in this lane."""
        return " ".join(word["text"] for word in self.state("state.traces.words").get(lane, []))

    def drag(self, edge, clocks):
        """An edge in the timing editor, by its handle."""
        wait_until(lambda: self.all(f"#edge-{edge}"))
        per_clock = self.driver.execute_async_script("""
            const files = ["./state.js", "./analyser.js", "./analyser_paint.js"];
            Promise.all(files.map((file) => import(file)))
              .then(([{state, periods}, {sheet}, {layout}]) => {
                const {xOf} = layout(sheet);
                arguments[0](xOf(periods(state.frame).clock) - xOf(0));
              })""")
        self.driver.execute_script("arguments[0].scrollIntoView()", self[f"edge-{edge}"])
        ActionChains(self.driver).drag_and_drop_by_offset(
            self[f"edge-{edge}"], round(clocks * per_clock), 0).perform()
        self.settle()

    def pixels(self, canvas):
        url = self.driver.execute_script("return arguments[0].toDataURL()", self[canvas])
        image = Image.open(io.BytesIO(base64.b64decode(url.split(",")[1])))
        return np.asarray(image.convert("RGB"), float)

    def picture(self):
        """Without the margin around it."""
        pixels = self.pixels("picture")
        height, width, _ = pixels.shape
        return pixels[height // 5:-height // 5, width // 12:-width // 12]

    def errors(self):
        return [entry for entry in self.driver.get_log("browser") if entry["level"] == "SEVERE"]
