"""For tests that drive Chromium."""


def fits(tab):
    tab.wait_for_load_state()
    return tab.evaluate("document.documentElement.scrollWidth <= innerWidth")
