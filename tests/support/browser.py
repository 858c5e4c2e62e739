"""The lab's page in headless Chromium."""

import base64
import io
import subprocess

import numpy as np
from PIL import Image
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By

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

    def resize(self, width, height):
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": width, "height": height, "deviceScaleFactor": 1, "mobile": False})

    def open(self, url):
        self.driver.get(url)
        wait_until(lambda: self.text("position"))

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

    def pixels(self, canvas):
        url = self.driver.execute_script("return arguments[0].toDataURL()", self[canvas])
        image = Image.open(io.BytesIO(base64.b64decode(url.split(",")[1])))
        return np.asarray(image.convert("RGB"), float)

    def errors(self):
        return [entry for entry in self.driver.get_log("browser") if entry["level"] == "SEVERE"]
