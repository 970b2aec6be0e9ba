"""Column names and status words, as they are really written. Each is given as `plain` leaves it."""

import re

from reliability.formats.tables.table import plain, split_unit


def listed(text: str) -> list[str]:
    return [word.strip() for word in text.split(",")]


TIME = listed("""
    age, hours, life, lifetime, cycles, days, km, t, times, state end time, time to failure, failure time,
    operating time, operating hours, наработка, время, наработка до отказа""")
# These give way to the names above.
RARER_TIME = listed("""
    hrs, weeks, months, years, minutes, miles, mileage, ttf, time to f or s, time failed, running hours, run hours,
    hours to failure, cycles to failure, time in service, survival time, futime, surv, stop, время до отказа,
    время работы""")
COUNT = listed("""
    n, counts, quantity, qty, frequency, freq, number in state, number in group, number of units, # of units,
    # in state, количество, кол во""")
STATUS = listed("state, result, event, failed, state f or s, f or s, f/s, состояние, статус, результат")
CENSORED = listed("suspended, is censored, right censored, цензурировано")
CENSOR = listed("c, cens, censoring, censor code, censoring indicator")
INSTALLED = listed("""
    installed, start date, install date, installation date, date installed, in service date, date in service,
    дата установки, дата начала, дата ввода""")
REMOVED = listed("""
    removed, end date, removal date, date removed, failure date, date failed, дата снятия, дата окончания,
    дата отказа""")
START = [*INSTALLED, *listed("start time, time1, left, lower, начало")]
END = [*REMOVED, *listed("end time, time2, right, upper, конец, окончание")]
FAILURES, SUSPENSIONS = ["failure times", "отказы"], ["suspension times", "right censored", "приостановки"]
MODE = listed("failure mode, вид отказа")
LAST_INSPECTED = listed("last inspection, state start time")
# Columns that only tell one record from another.
LABELS = listed("no, #, id, serial, serial no, serial number, sn, s/n, unit, item, specimen, subset id, номер")
ITEM = listed("""
    item, item name, part, part name, element, component, equipment, assembly, asset, title,
    наименование, название, элемент, изделие""")

FAILED, SUSPENDED, LEFT, INTERVAL, UNSTATED = range(5)
CODES = {"failed": FAILED, "suspended": SUSPENDED, "left": LEFT, "interval": INTERVAL}
_SUSPENDED = """
    s, suspended, suspension, censored, right censored, right, running, in service, survived, survivor, ok, not failed,
    приостановка, цензурировано, исправен, работает"""
WORDS = {
    **dict.fromkeys(listed("f, failed, failure, fail, exact, отказ, отказал"), FAILED),
    **dict.fromkeys(listed(_SUSPENDED), SUSPENDED),
    **dict.fromkeys(listed("left, left censored"), LEFT),
    **dict.fromkeys(listed("interval, interval censored"), INTERVAL),
}
YES, NO = listed("1, 1.0, true, yes, y, да, истина"), listed("0, 0.0, false, no, n, нет, ложь")
TOTAL = re.compile(r"(grand |sub ?)?(totals?|sum|average|mean)|итого?|всего|сумма|среднее|\(\d+ rows?\)")

_OTHERS = "time, status, count, censored, censor, start, end, failures, suspensions, entry, mode, time end"
_BEYOND_LIFE = "value, density, unit, name, parent, level, reliability, description, serial, id"
_KNOWN = {
    *TIME,
    *RARER_TIME,
    *COUNT,
    *STATUS,
    *START,
    *END,
    *FAILURES,
    *SUSPENSIONS,
    *ITEM,
    *listed(f"{_OTHERS}, {_BEYOND_LIFE}"),
}
# These are as often a cell as the name of a column.
_KNOWN -= WORDS.keys()


def known_names(cells: list[str]) -> int:
    """How many of these cells are familiar names of columns."""
    return len({plain(part) for cell in cells if 0 < len(cell) < 60 for part in (cell, split_unit(cell)[0])} & _KNOWN)
