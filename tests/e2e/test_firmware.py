"""The firmware example on an emulated Cortex-M4, with python-canopen on its UART."""

import re
import socket
import subprocess
import tempfile

import canopen
import pytest
from canopen.objectdictionary import INTEGER8, INTEGER32, UNSIGNED16, UNSIGNED32, ObjectDictionary, ODVariable
from canopen.profiles.p402 import BaseNode402
from harness import ROOT, wait_until

IMAGE = ROOT / "build" / "firmware" / "firmware.elf"
TYPES = {0x6040: UNSIGNED16, 0x6041: UNSIGNED16, 0x6060: INTEGER8, 0x6061: INTEGER8, 0x6064: INTEGER32}
TYPES |= {0x6065: UNSIGNED32, 0x606C: INTEGER32, 0x607A: INTEGER32, 0x6083: UNSIGNED32, 0x60FF: INTEGER32}
TYPES |= {0x1017: UNSIGNED16, 0x6502: UNSIGNED32}


@pytest.fixture
def node():
    dictionary = ObjectDictionary()
    for index, data_type in TYPES.items():
        variable = ODVariable(hex(index), index)
        variable.data_type = data_type
        dictionary.add_object(variable)
    with socket.create_server(("127.0.0.1", 0)) as uart, canopen.Network() as network:
        board = ["-M", "mps2-an386", "-display", "none", "-nodefaults", "-kernel", IMAGE, "-serial", "chardev:uart"]
        board += ["-chardev", f"socket,id=uart,fd={uart.fileno()},server=on,wait=on,nodelay=on"]
        qemu = subprocess.Popen(["qemu-system-arm", *board], pass_fds=[uart.fileno()])
        try:
            network.connect(
                interface="slcan", channel=f"socket://127.0.0.1:{uart.getsockname()[1]}", sleep_after_open=0
            )
            node = network.add_node(BaseNode402(1, dictionary))
            node.sdo.RESPONSE_TIMEOUT = node.TIMEOUT_SWITCH_STATE_SINGLE = node.TIMEOUT_SWITCH_STATE_FINAL = 20
            node.state = "OPERATION ENABLED"
            yield node
        finally:
            network.disconnect()
            qemu.kill()
            qemu.wait()


def test_it_fits_and_has_no_heap():
    text, data, bss = map(int, subprocess.check_output(["arm-none-eabi-size", IMAGE], text=True).split()[6:9])
    assert text + data < 48_000
    assert data + bss < 8_000
    symbols = subprocess.check_output(["arm-none-eabi-nm", "-C", IMAGE], text=True)
    assert not [word for word in ("malloc", "sbrk", "operator new") if word in symbols]


def test_it_carries_no_wording():
    texts = [text for file in (ROOT / "src").rglob("findings.hpp") for text in re.findall(r'"(.+?)"', file.read_text())]
    assert len(texts) > 1000
    with tempfile.NamedTemporaryFile() as flash:
        subprocess.run(["arm-none-eabi-objcopy", "-O", "binary", IMAGE, flash.name], check=True)
        image = flash.read()
    assert [text for text in texts if len(text) > 8 and text.encode() in image] == []


def test_it_moves_to_a_position_and_then_at_a_speed(node):
    node.sdo[0x607A].raw = 2 * 4096
    node.sdo[0x6040].raw = 0x1F
    wait_until(lambda: abs(node.sdo[0x6064].raw - 2 * 4096) <= 8)
    node.sdo[0x6040].raw = 0x0F
    node.op_mode = "PROFILED VELOCITY"
    node.sdo[0x60FF].raw = -500
    wait_until(lambda: abs(node.sdo[0x606C].raw + 500) <= 1)
    assert node.state == "OPERATION ENABLED"


def test_it_speaks_pdos_and_refuses_what_it_lacks(node):
    statuswords = []
    node.network.subscribe(0x181, lambda _, data, __: statuswords.append(data[0] & 0x6F))
    node.nmt.state = "OPERATIONAL"
    node.network.send_message(0x201, b"\x06\x00")
    wait_until(lambda: 0x21 in statuswords)
    assert node.sdo[0x6502].raw == 0b101
    with pytest.raises(canopen.SdoAbortedError, match="0x06020000"):
        node.sdo.upload(0x6098, 0)


def test_a_following_error_is_an_emergency_and_can_be_reset(node):
    node.sdo[0x6065].raw = 1
    node.sdo[0x6083].raw = 10_000_000
    node.sdo[0x607A].raw = 40960
    node.sdo[0x6040].raw = 0x1F
    wait_until(lambda: node.state == "FAULT")
    assert [error.code for error in node.emcy.log] == [0x8611]
    node.sdo[0x6065].raw = 1024
    node.state = "OPERATION ENABLED"
    assert node.emcy.active == []
