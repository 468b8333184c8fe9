"""The keys of SPI and GPIO buses, and which models they suit."""
import pytest

from support.daemon import run_glyphd

PINS = "type: gpio, chip: /dev/null, clock: GPIO23, data: GPIO24"
SPI = "type: spi, device: /dev/null"
TM1637, MAX7219 = "model: tm1637, board: clock", "model: max7219, board: fc16"


def check(tmp_path, text):
    (tmp_path / "test.yaml").write_text(text)
    return run_glyphd("check", "-c", "test.yaml", cwd=tmp_path)


# A ▸ stands where the error must point.
@pytest.mark.parametrize("bus, display, cause", [
    (f"b: {{{PINS}, ▸enable: 5}}", f"{TM1637}, bus: b",
     "tm1637 (display d) has only the lines clock and data; remove enable from the bus b"),
    (f"▸b: {{{PINS}}}", "model: quartron, bus: b",
     "quartron (display d) needs the lines enable, clock and data; add enable to the bus b"),
    (f"b: {{{PINS}, ▸invert: data}}", f"{TM1637}, bus: b", "cannot be inverted"),
    (f"b: {{{PINS}}}", f"{MAX7219}, bus: ▸b", "cannot use the gpio bus b; it takes spi, virtual"),
    (f"b: {{{SPI}}}", f"{TM1637}, bus: ▸b", "cannot use the spi bus b; it takes gpio, virtual"),
    (f"b: {{{SPI}, speed: ▸20000000}}", f"{MAX7219}, bus: b", "from 10000 to 10000000"),
    (f"b: {{{SPI}, ▸baud: 9600}}", f"{MAX7219}, bus: b", 'unknown key "baud"'),
    (f"b: {{{SPI}}}, ▸c: {{{SPI}}}", f"{MAX7219}, bus: b", "b and c are on the same device"),
    (f"b: {{{PINS}}}, ▸c: {{type: gpio, chip: /dev/null, clock: GPIO23, data: 1}}",
     f"{TM1637}, bus: b", "b and c are on the same line"),
    ("b: {type: ▸usb}", f"{MAX7219}, bus: b", "serial, tcp, i2c, spi, gpio or virtual"),
])
def test_a_mistake_has_its_place_and_cause(tmp_path, bus, display, cause):
    marked = f"buses: {{{bus}}}\ndisplays: {{d: {{{display}}}}}\n"
    before = marked[:marked.index("▸")].split("\n")
    result = check(tmp_path, marked.replace("▸", ""))
    assert result.returncode == 78 and cause in result.stderr
    assert result.stderr.startswith(f"test.yaml:{len(before)}:{len(before[-1]) + 1}: ")


def test_two_boards_share_a_chip_though_neither_has_an_enable_line(tmp_path):
    result = check(tmp_path, f"""
        buses: {{b: {{{PINS}}}, c: {{type: gpio, chip: /dev/null, clock: 5, data: 6}}}}
        displays: {{d: {{{TM1637}, bus: b}}, e: {{{TM1637}, bus: c}}}}""")
    assert result.returncode == 0, result.stderr
