"""Headless Chromium, and a glasshouse that serves it a page."""
import contextlib
import os
import re
import subprocess

from selenium import webdriver
from selenium.webdriver.chrome.service import Service


def start_chromium(folder):
    options = webdriver.ChromeOptions()
    for argument in [
        "--headless=new",
        "--window-size=1440,1040",
        "--disable-gpu",
        "--disable-dev-shm-usage",
        "--disable-background-networking",
        "--disable-component-update",
        "--no-proxy-server",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
        f"--user-data-dir={folder}/profile",
    ]:
        options.add_argument(argument)
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")  # Chromium does not start as root with it
    options.add_experimental_option("prefs", {"download.default_directory": str(folder)})
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    return webdriver.Chrome(service=Service("/usr/bin/chromedriver"), options=options)


@contextlib.contextmanager
def serving(*words):
    """Runs `glasshouse WORDS --web 0`, and gives the address that it prints."""
    with subprocess.Popen(["glasshouse", *words, "--web", "0"], stderr=subprocess.PIPE, text=True) as server:
        try:
            said = ""
            while not (address := re.search(r"http://\S+", said)):
                line = server.stderr.readline()
                assert line, f"glasshouse ended without an address: {said}"
                said += line
            yield address[0]
        finally:
            server.terminate()
            server.communicate()
