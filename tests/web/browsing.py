"""Chromium, and the checks that every page must pass in it."""

import re
import shutil
from importlib.resources import files
from urllib.parse import urljoin

from playwright.async_api import expect

from tests.needs import missing

expect.set_options(timeout=30_000)

PHONE = {"viewport": {"width": 360, "height": 740}, "has_touch": True}
DESKTOP = {"viewport": {"width": 1280, "height": 800}}
# The first is Chromium without its windows and toolbars, which are half of a test's cost.
_PROGRAMS = ["chromium-headless-shell", "chromium", "chromium-browser"]
_QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
# These cost time, and no page can tell that they are off.
_UNUSED_FEATURES = [
    "WebUIOmniboxPopup",  # the address bar's suggestions, loaded anew for each window
    "WebUIOmniboxAimPopup",
    "SpareRendererForSitePerProcess",
    "RenderDocument",  # a new frame for each page, where the old one would do
]
_TAGS = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"]
_LOOKS = ["color-contrast", "link-in-text-block", "target-size"]  # vary with colours and width
_AXE_SOURCE = files("axe_playwright_python").joinpath("axe.min.js").read_text("utf-8")
_DEFINE_LOAD_AXE = f"void (window.loadAxe = () => {{ {_AXE_SOURCE}\n}})"
_AXE = """async (runOnly) => {
    const { violations } = await axe.run({ runOnly, resultTypes: ["violations"] });
    return violations.flatMap((rule) => rule.nodes.map((node) => `${rule.id}: ${node.html}`));
}"""


async def launch(playwright):
    found = next(filter(None, map(shutil.which, _PROGRAMS)), None)
    if not found:
        missing("the browser tests need chromium on PATH")
    # Chromium heeds only the last --disable-features, so ours must repeat Playwright's.
    async with await playwright.chromium.launch(executable_path=found, args=_QUIET) as plain:
        system = await (await plain.new_browser_cdp_session()).send("SystemInfo.getInfo")
    disabled = re.findall(r"--disable-features=(\S+)", system["commandLine"])
    lean = "--disable-features=" + ",".join([*disabled, *_UNUSED_FEATURES])
    return await playwright.chromium.launch(executable_path=found, args=[*_QUIET, lean])


async def visit(browser, url, **options):
    """A tab of its own. A script's error or a breach of the policy is kept in `complaints`."""
    tab = await browser.new_page(**PHONE | options)
    tab.complaints = []
    tab.on("pageerror", lambda error: tab.complaints.append(error.message))
    tab.on("console", lambda line: "Policy" in line.text and tab.complaints.append(line.text))
    await tab.goto(str(url), wait_until="domcontentloaded")
    return tab


def button(tab, name):
    return tab.get_by_role("button", name=name)


def option(tab, id):
    return tab.locator(f'.option[value="{id}"]')


async def see(tab, heading):
    await expect(tab.locator("h1")).to_have_text(heading)


async def display(tab, page):
    """Show a page that a plain client was given. Its styles and scripts come from the server."""
    url, headers = str(page.url), dict(page.headers)
    headers.pop("Set-Cookie", None)  # that was for the plain client
    await tab.route(url, lambda route: route.fulfill(body=page.html, headers=headers), times=1)
    await tab.goto(url)


async def leave(tab):
    """End the page's scripts. Going to about:blank would cost a new process, there and back."""
    await tab.goto(urljoin(tab.url, "/static/icon.svg"))


async def faults_of(page):
    """What axe finds in light and in dark, and whether the page fits a screen 320 px wide."""
    if not await page.evaluate("'loadAxe' in window"):
        await page.evaluate(_DEFINE_LOAD_AXE)
        await page.add_init_script(_DEFINE_LOAD_AXE)  # compiled once for the tab's later pages
    await page.evaluate("loadAxe()")
    await page.evaluate("document.querySelectorAll('details').forEach((one) => (one.open = true))")
    await page.emulate_media(color_scheme="dark")
    faults = await page.evaluate(_AXE, _LOOKS)
    await page.emulate_media(color_scheme="light")
    await page.set_viewport_size({"width": 320, "height": 568})
    faults += await page.evaluate(_AXE, _TAGS)
    if (width := await page.evaluate("document.documentElement.scrollWidth")) > 320:
        faults.append(f"{width} px wide")
    return faults
