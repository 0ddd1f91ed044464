"""What a radio that leans on its module needs of it, byte by byte."""

from dataclasses import replace
from itertools import pairwise

import pytest

from drivers.gsmr.calls import EMERGENCY_CALL, STOP_BROADCAST, Call, Service
from drivers.gsmr.facts import Dialled, Joined, Left, UnknownCommand
from drivers.gsmr.network import GSMR_CZ
from drivers.sim import coding
from tests.drivers.gsmr.test_module import Host
from tests.drivers.gsmr.test_network_services import NUMBER, facts

DISPATCHER = Call(Service.POINT_TO_POINT, "1200", 3)
RING_299 = "+CRING: VGC 12345,299,1,0"


def test_the_banner_is_repeated_ever_more_slowly_until_the_first_command():
    host = Host(setup="", banner=["^SYSSTART"], banner_s=1)
    heard = [host.now for _ in range(600) if host.after(0.1)]
    pauses = [later - earlier for earlier, later in pairwise(heard)]
    assert heard[0] == pytest.approx(1.1, abs=0.11)
    assert pauses[0] < 0.7 < 5 < pauses[-1] < 10.2
    host.ask("AT")
    assert host.after(60) == []


@pytest.mark.parametrize(
    ("setup", "dialect"),
    [("+CAAP=0,1", {}), ('+CRSM=214,28598,0,0,1,"04"', {}), ("", {"auto_answer": frozenset({0})})],
)
def test_auto_answer_joins_299_and_never_leaves_it_for_499(setup, dialect):
    host = Host(f"ATE0+CRC=1;{setup}", **dialect)
    host.start(EMERGENCY_CALL)
    assert host.after() == [RING_299]
    host.start(STOP_BROADCAST)
    host.after()
    assert host.ask("AT+CAJOIN=17,299,12345;+CALCC=1") == ["+CALCC: 299,12345,17,0,1,1,0", "OK"]
    assert [each.by_module for each in facts(host, Joined)] == [True]


@pytest.mark.parametrize("setup", ["", "+CAAP=1,1", "+CAAP=0,1;+CAAP=0,0", "+CAAP=0,1;+CGCS=299,0", "S0=1"])
def test_a_module_that_was_not_told_to_joins_nothing(setup):
    host = Host(f"ATE0{setup}")
    host.start(EMERGENCY_CALL, past_sim_filter=True)
    host.after()
    host.after(5)
    assert not facts(host, Joined)


@pytest.mark.parametrize(("later_s", "stays"), [(0.05, True), (2, False)])
def test_a_confirmation_that_crosses_an_auto_answer_does_not_end_299(later_s, stays):
    host = Host(auto_answer=frozenset({0}))
    host.start(EMERGENCY_CALL)
    host.after()
    host.after(later_s)
    assert ("+CME ERROR: 162" in host.ask("ATD*754#1612;")) is stays
    assert bool(facts(host, Left)) is not stays


def test_auto_answer_pre_empts_only_a_lower_call():
    host = Host(auto_answer=frozenset(range(4)))
    host.start(DISPATCHER)
    host.after()
    host.start(Call(Service.GROUP, "200", 3))
    assert host.after() == ["+CRING: VGC 12345,200,0,3"]
    host.start(EMERGENCY_CALL)
    assert host.after() == ["NO CARRIER", RING_299]
    assert host.ask("AT+CLCC;+CEER") == ["+CEER: pre-emption", "OK"]


@pytest.mark.parametrize(("dialled", "level"), [("*17*75#299", None), ("*17#299", None), ("*17*752#299", 2)])
def test_the_network_sets_the_priority_of_299(dialled, level):
    host = Host()
    assert host.ask(f"ATD{dialled};+CALCC=1") == ["+CALCC: 299,12345,17,0,0,1,0", "OK"]
    assert host.network.calls[0].dialled_priority == level


def test_the_originator_needs_the_uplink_to_end_a_group_call_and_none_to_leave_it():
    host = Host()
    assert host.ask("ATD*17#299;+CAPTT?;+CAHLD") == ["+CAPTT: 2", "+CME ERROR: 162"]
    for line in ("AT+CAPTT=0;H", "AT+CHUP", "AT+CHLD=1"):
        assert host.ask(line) == ["+CME ERROR: 3"]
    assert (host.ask("AT+CAPTT=2;H"), host.network.calls) == (["OK"], [])


def test_an_outgoing_call_dials_alerts_and_connects():
    host = Host("ATE0+COLP=1", set_up_s=3)
    host.ask("ATD1200;")
    seen = [(host.after(seconds), host.ask("AT+CLCC")[0][:12]) for seconds in (0.5, 1, 2)]
    assert seen == [([], "+CLCC: 1,0,2"), ([], "+CLCC: 1,0,3"), (['+COLP: "1200",129'], "+CLCC: 1,0,0")]


def test_a_call_keeps_its_number_and_the_end_of_a_held_or_missed_one_is_reported():
    host = Host()
    host.ask("ATD1200;+CHLD=2;D1300;")
    host.network.end(host.network.calls[0])
    assert host.after() == ["NO CARRIER"]
    missed = host.start(DISPATCHER)
    host.after()
    assert [line[:12] for line in host.ask("AT+CLCC")] == ["+CLCC: 1,1,5", "+CLCC: 2,0,0", "OK"]
    host.network.end(missed)
    assert [host.after(), host.after()] == [["NO CARRIER"], []]


def test_a_join_only_holds_a_point_to_point_call():
    host = Host()
    host.ask("ATD1200;")
    host.start(EMERGENCY_CALL)
    assert host.ask("AT+CAJOIN=17,299,12345;+CLCC") == ['+CLCC: 1,0,1,0,0,"1200",129,,4', "OK"]
    assert [each.by_module for each in facts(host, Left)] == [True]
    assert host.ask("ATH+CLCC;+CALCC=1") == ["+CALCC: 299,12345,17,0,1,1,0", "OK"]


def test_a_module_may_refuse_a_join_during_a_call():
    host = Host(joins_in_call=False)
    host.ask("ATD1200;")
    host.start(EMERGENCY_CALL)
    assert [host.ask("AT+CAJOIN=17,299,12345"), host.ask("ATH+CAJOIN=17,299,12345")] == [["+CME ERROR: 162"], ["OK"]]


def test_a_change_of_cell_is_told_to_those_who_ask_and_ends_a_call_of_the_old_area():
    host = Host("ATE0+CREG=2")
    host.start(EMERGENCY_CALL)
    host.ask("AT+CAJOIN=17,299,12345")
    host.network.cell = (0x5A3A, 2)
    assert host.after() == ['+CREG: 1,"5A3A","0002"']
    host.ask("AT+CREG=1")
    host.network.cell, host.network.cell_areas = (0x5A3B, 3), ("70000",)
    assert host.after() == ["NO CARRIER"]
    assert host.ask("AT+CREG=2;+CREG?;D*17#299;+CALCC=1")[:2] == [
        '+CREG: 2,1,"5A3B","0003"',
        "+CALCC: 299,70000,17,0,0,1,0",
    ]


PLAIN_2G = """
+CMGF=1 +CMGF? +CSMS=0 +CSMS? +CNMI=2,1,0,0,0 +CNMI=? +CPMS="SM","SM","SM" +CPMS? +CSCA? +CSCA="+420123" +CSCB=0,"",""
+CSMP=17,167,0,0 +CSDH=1 +CMGL="ALL" +CMGD=1,4 +CSAS +CPBS="SM" +CPBS? +CPBR=? +CPBR=1,10 +CCLK? +CIND=? +CIND?
+CMER=3,0,0,1 +COPN +CGREG=1 +CGREG? +CGDCONT=1,"IP","apn" +CGDCONT? +CGATT? +CAOC +CAOC=2 +VTD=1 +WS46? +CBST=71,0,1
+CCFC=0,2 +CCWA=1,2 +CCWA=1,1,1 +CFUN=7 \\Q3 &K3 +CTZU=1 +CPOL? +CBC +CLCK="SC",2 +CRSM=242 +FCLASS=0 +CRLP? +CMUX=?
"""


@pytest.mark.parametrize("command", PLAIN_2G.split())
def test_the_commands_of_a_plain_module_need_no_profile(command):
    host = Host("ATE0+CMGF=1")
    assert host.ask(f"AT{command}")[-1] == "OK"
    assert host.module.state.plmn == GSMR_CZ
    assert not facts(host, UnknownCommand)


def test_a_short_message_is_sent_stored_or_cancelled():
    host = Host("ATE0+CMEE=1;+CMGF=1")
    assert host.raw('AT+CMGS="1200"\r') == "\r\n> "
    assert host.raw("AT\x1a") == "\r\n+CMGS: 1\r\n\r\nOK\r\n"
    host.raw('AT+CMGW="1300"\rlater\x1aAT+CMGS="1"\rnever\x1b')
    assert host.ask('AT+CMGL="ALL";+CMGD=1;+CMGR=1') == ['+CMGL: 1,"STO UNSENT","1300",', "later", "+CMS ERROR: 321"]
    assert host.network.short_messages == ["AT"]


def test_the_phonebook_is_the_sims_file_and_can_be_dialled():
    host = Host()
    assert host.ask('AT+CPBW=3,"499",129,"Stop";+CPBF="st"') == ['+CPBF: 3,"499",129,"Stop"', "OK"]
    assert host.ask("AT+CRSM=178,28474,3,4,28")[0] == f'+CRSM: 144,0,"53746F70{"FF" * 10}038194F9{"FF" * 10}"'
    host.ask("ATD>SM3;")
    assert host.network.calls[0].call == replace(DISPATCHER, number="499", priority=4)


def test_the_clock_runs():
    host = Host()
    host.ask('AT+CCLK="26/12/31,23:59:30+04"')
    host.after(45)
    assert host.ask('AT+CCLK?;+CCLK="26/13/01,00:00:00"') == ['+CCLK: "27/01/01,00:00:15+04"', "ERROR"]


def test_the_benchs_own_card_reader_understands_the_sim():
    host = Host()

    def read(arguments):
        return bytes.fromhex(host.ask(f"AT+CRSM={arguments}")[0].split('"')[1])

    assert coding.networks(read("176,28464,0,0,0"), 3)[:2] == ["230-98", "262-10"]
    assert coding.railway_entries((read("178,28661,1,4,9"),)) == [coding.RailwayEntry("230-98", 0)]
    assert read("176,28658,0,0,24")[1:3] == b"\x61\x21"
    assert read("192,28657")[-2:] == b"\x01\x09"
    assert host.ask("AT+CRSM=178,28661,9,4,9;+CRSM=176,28661,0,0,1") == ["+CRSM: 148,2", "+CRSM: 148,8", "OK"]


@pytest.mark.parametrize(
    ("character_set", "encoding"), [("UCS2", "utf-16-be"), ("HEX", "ascii"), ("GSM", "ascii")], ids=str
)
def test_ussd_is_answered_in_the_form_in_which_it_was_asked(character_set, encoding):
    host = Host(f'ATE0+CSCS="{character_set}"')
    host.ask(f'AT+CUSD=1,"{f"**214*{NUMBER}***#".encode(encoding).hex()}",15')
    assert host.after() == [f'+CUSD: 0,"{"01".encode(encoding).hex()}",15']


def test_a_locked_sim_keeps_the_module_off_the_air_until_its_pin():
    host = Host("ATE0+CMEE=1;+CREG=1", pin="1234")
    assert host.ask("AT+CPIN?;+CREG?;+CIMI") == ["+CPIN: SIM PIN", "+CREG: 1,0", "+CME ERROR: 11"]
    assert host.ask('AT+CRSM=176,28593,0,0,4;+CPIN="9999"') == ["+CRSM: 152,4", "+CME ERROR: 16"]
    assert (host.ask('AT+CPIN="1234";+CPIN?'), host.after()) == (["+CPIN: READY", "OK"], ["+CREG: 1"])
    host.ask("AT+CFUN=1,1")
    host.ask("ATE0")
    for _ in range(3):
        host.ask("AT+CPIN=0000")
    assert host.ask("AT+CPIN?;+CPIN=1234") == ["+CPIN: SIM PUK", "ERROR"]


@pytest.mark.parametrize("code", ["*#06#", "**21*1200#", "##002#", "**05*87654321*4711*4711#"])
def test_a_service_code_is_no_call(code):
    host = Host()
    assert host.ask(f"ATD{code};") == ["+CME ERROR: 4"]
    assert host.ask("AT+CLCC") == ["OK"]
    assert "4711" not in facts(host, Dialled)[0].dial_string


def test_the_pin_is_changed_from_the_keypad():
    host = Host(pin="4711")
    assert host.ask("ATD**04*4711*4712*4713#;") == ["+CME ERROR: 16"]
    assert host.ask("ATD**04*4711*4712*4712#;") == ["OK"]
    assert host.ask('AT+CLCK="SC",0,"4711"') == ["+CME ERROR: 16"]
    assert host.ask('AT+CLCK="SC",0,"4712";+CLCC') == ["OK"]


@pytest.mark.parametrize("book", ["FD", "LD", "DC", "MC", "RC", "EN"])
def test_the_other_phonebooks_can_be_read_and_not_written(book):
    host = Host()
    assert host.ask(f'AT+CMEC=0,0,0;+CPBS="{book}";+CPBS?;+CPBR=1,10') == [f'+CPBS: "{book}",0,10', "OK"]
    assert host.ask('AT+CPBW=1,"1200"') == ["+CME ERROR: 3"]
