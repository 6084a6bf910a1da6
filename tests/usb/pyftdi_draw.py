"""Draws on an SSD1680 through stock pyftdi: pyftdi_draw.py SERIAL LUT_FILE.

The left half of the top eight rows turns black, and the rest of 32 x 16 pixels white.
"""
import sys

from pyftdi.spi import SpiController

DC, BUSY, RESET = 1 << 4, 1 << 5, 1 << 6
POLLS_MAX = 100000

serial, lut_file = sys.argv[1:]
controller = SpiController(cs_count=1)
controller.configure(f"ftdi://ftdi:232h:{serial}/1")
spi = controller.get_port(cs=0, freq=2e6, mode=0)
pins = controller.get_gpio()
pins.set_direction(DC | BUSY | RESET, DC | RESET)


def wait():
    if all(pins.read() & BUSY for _ in range(POLLS_MAX)):
        sys.exit("BUSY does not release")


def send(command, data=b""):
    pins.write(RESET)
    spi.write(bytes([command]))
    if data:
        pins.write(RESET | DC)
        spi.write(bytes(data))


# The adapter's clock is virtual, so the pulse is timed by USB transfers and not by a sleep.
for level in (0, RESET):
    for _ in range(100):
        pins.write(level)
wait()
send(0x12)
wait()
send(0x01, [15, 0, 0])
send(0x11, [3])
send(0x44, [0, 3])
send(0x45, [0, 0, 15, 0])
with open(lut_file, "rb") as lut:
    send(0x32, lut.read(153))
send(0x24, [0, 0, 0xFF, 0xFF] * 8 + [0xFF] * 32)
send(0x22, [0xC7])
send(0x20)
wait()
send(0x10, [1])
controller.close()
