"""Reads and works the real program through AT-SPI, as a screen reader does.

Usage: headless python3 test-access.py HEAPSIZER
"""

import os
import subprocess
import sys
import time

SKIP = 77
REGISTRY = "/usr/libexec/at-spi2-registryd"

# The test's own session bus serves as the accessibility bus too.
os.environ["AT_SPI_BUS_ADDRESS"] = os.environ["DBUS_SESSION_BUS_ADDRESS"]
os.environ.pop("GTK_A11Y", None)
program_environment = dict(os.environ)
os.environ.pop("G_DEBUG", None)

try:
    import pyatspi
    from gi.repository import Gio, GLib
except ImportError:
    print("python3-pyatspi is not installed")
    sys.exit(1 if os.environ.get("CI") == "true" else SKIP)

CONTROLS = ("button", "check box", "combo box", "entry", "text", "tree table")


def wait_for(find, what):
    deadline = time.monotonic() + 120
    while time.monotonic() < deadline:
        try:
            if found := find():
                return found
        except GLib.Error:
            pass  # A widget went away while it was being read.
        time.sleep(0.1)
    raise AssertionError(f"Gave up waiting for {what}")


def walk(node):
    """A button speaks for its parts, and a list's first rows for the others."""
    yield node
    role = node.getRoleName()
    if not role.endswith("button"):
        for i in range(min(node.childCount, 8) if role == "list" else node.childCount):
            if (child := node.getChildAtIndex(i)) is not None:
                yield from walk(child)


def find(root, name, role=""):
    def matches(node):
        return name in node.name and node.getRoleName().endswith(role)

    return wait_for(lambda: next(([n] for n in walk(root) if matches(n)), None), name)[0]


def press(button):
    assert button.queryAction().doAction(0)


def assert_controls_are_named(root):
    def describe_controls():
        nodes = [(node.getRoleName(), node.name, node) for node in walk(root)]
        return [node for node in nodes if node[0].endswith(CONTROLS)]

    unnamed = [
        (role, name, node.description, node.parent.name)
        for role, name, node in wait_for(describe_controls, "controls")
        if not name or name.startswith(("Gtk", "Adw", "Hs"))
    ]
    assert not unnamed, unnamed


def registry_is_up():
    bus = Gio.bus_get_sync(Gio.BusType.SESSION)
    names = Gio.DBusProxy.new_sync(
        bus, 0, None, "org.freedesktop.DBus", "/org/freedesktop/DBus", "org.freedesktop.DBus"
    )
    return names.NameHasOwner("(s)", "org.a11y.atspi.Registry")


def activate(action):
    Gio.bus_get_sync(Gio.BusType.SESSION).call_sync(
        "org.example.HeapSizer",
        "/org/example/HeapSizer/window/1",
        "org.gtk.Actions",
        "Activate",
        GLib.Variant("(sava{sv})", (action, [], {})),
        None,
        Gio.DBusCallFlags.NONE,
        -1,
    )


def check(application):
    sample = find(application, "Try the Sample", "button")
    assert_controls_are_named(application)
    press(sample)

    find(find(application, "Classes", "tree table"), "java.lang")
    find(application, "mark word")
    assert_controls_are_named(application)

    press(find(application, "Dominators", "button"))
    table = find(application, "Dominators", "tree table")
    find(table, "class Shop", "table row")
    press(find(table, "Expand", "button"))
    row = find(table, "static customers", "table row")
    assert "Retained" in row.description, row.description
    find(row, "640 entries", "table cell")
    assert row.parent.querySelection().selectChild(row.getIndexInParent())
    find(application, "loadFactor")
    assert_controls_are_named(application)

    for page, text in (("Waste", "could be saved"), ("Compare", "Baseline"), ("Overview", "Shop")):
        press(find(application, page, "button"))
        find(application, text)
        assert_controls_are_named(application)

    activate("what-if")
    what_if = find(application, "What If", "frame")
    find(what_if, "compact header")
    assert_controls_are_named(what_if)


def main():
    with subprocess.Popen([REGISTRY]) as registry:
        try:
            wait_for(registry_is_up, "the registry")
            with subprocess.Popen([sys.argv[1]], env=program_environment) as program:
                try:
                    desktop = pyatspi.Registry.getDesktop(0)
                    check(wait_for(lambda: [a for a in desktop if a is not None], "the program")[0])
                    assert program.poll() is None
                finally:
                    program.terminate()
        finally:
            registry.terminate()


main()
