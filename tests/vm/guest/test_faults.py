"""Faults from the kernel's side, and what the journal makes of them."""

from judge import DOWN, UP, Duties
from machine import *


def assert_journal_explains(fault: str, advice: str) -> None:
    until(lambda: advice in journal(f"-x INVERTERD_FAULT={fault} INVERTERD_DISPLAY=lcd"), "the catalog")


def test_a_fault_bit_latches_across_a_restart() -> None:
    watcher = start()
    ctl("on")
    board.poke("max8759", 0x02, 0x05)
    until_status(fault="overcurrent")
    assert_journal_explains("overcurrent", "pinched lamp lead")
    board.poke("max8759", 0x02, 0x00)
    run("systemctl restart inverterd")
    assert ctl("on", check=False).returncode == 1
    assert watcher.verdict() == f"{UP} {DOWN}"
    assert ctl("clear-fault", user="alice", check=False).returncode == 1
    ctl("clear-fault")
    ctl("on")
    assert status()["strikes"] == 2 and watcher.verdict() == f"{UP} {DOWN} {UP}"


def is_irq_thread_of_the_daemon(comm: Path) -> bool:
    with contextlib.suppress(OSError):
        return bool(re.match(r"irq/\d+-invert", comm.read_text()))
    return False


def dip_unseen_by_the_irq_thread(line: str) -> None:
    """The kernel names an edge by the level that its IRQ thread reads. Here that thread runs late."""
    names = Path("/proc").glob("[0-9]*/comm")
    (thread,) = (name.parent.name for name in names if is_irq_thread_of_the_daemon(name))
    cpus = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {0})
    os.sched_setaffinity(int(thread), {0})
    os.sched_setscheduler(int(thread), os.SCHED_IDLE, os.sched_param(0))
    pull = os.open(board.pull_file(line), os.O_WRONLY)
    os.sched_setscheduler(0, os.SCHED_FIFO, os.sched_param(1))
    try:
        os.pwrite(pull, b"pull-down", 0)
        os.pwrite(pull, b"pull-up", 0)
    finally:
        os.sched_setscheduler(0, os.SCHED_OTHER, os.sched_param(0))
        os.sched_setaffinity(0, cpus)
        os.close(pull)


def test_a_dropped_power_good_line() -> None:
    watcher = start(MAX8759 + "vdd_sense_gpio = POWER_GOOD\npoll_interval = 10 s\n")
    ctl("on")
    board.pull("POWER_GOOD", False)
    board.pull("POWER_GOOD", True)
    assert_journal_explains("vdd-lost", "Power-good dropped")
    until_status(state="on")
    assert watcher.verdict(vdd_lost=True) == f"{UP} {DOWN} {UP}"


def test_a_dropped_power_good_line_with_the_other_libgpiod() -> None:
    use_other_libgpiod()
    test_a_dropped_power_good_line()


def test_a_dip_in_power_good_that_the_kernel_reports_as_a_rise() -> None:
    watcher = start(MAX8759 + "vdd_sense_gpio = POWER_GOOD\npoll_interval = 10 s\n")
    ctl("on")
    dip_unseen_by_the_irq_thread("POWER_GOOD")
    assert_journal_explains("vdd-lost", "Power-good dropped")
    until_status(state="on")
    assert watcher.verdict(vdd_lost=True) == f"{UP} {DOWN} {UP}"


def test_a_dip_in_power_good_with_the_other_libgpiod() -> None:
    use_other_libgpiod()
    test_a_dip_in_power_good_that_the_kernel_reports_as_a_rise()


def test_a_removed_adapter() -> None:
    watcher = start()
    ctl("on")
    board.rig("adapter 0")
    until_status(fault="bus-error")
    assert watcher.verdict() == f"{UP} lamp-"
    assert_journal_explains("bus-error", "adapter is still there")
    board.rig("adapter 1")
    until_status(state="on")
    assert watcher.verdict() == f"{UP} lamp- lamp+"


def test_another_programs_write_is_put_right() -> None:
    start()
    ctl("on")
    board.poke("max8759", 0x00, 0x01)
    until(lambda: board.peek("max8759", 0x00) == status()["code"], "the correction")


def test_a_fault_pin() -> None:
    board.pull("FAULT", True)
    settings = f"{PWM_CARD}fault_gpio = FAULT active-low\n"
    watcher = start(settings, codes=Duties())
    ctl("on")
    board.pull("FAULT", False)
    until_status(fault_latched=True)
    assert status()["recent_faults"][0]["fault"] == "lamp-out"
    until(lambda: "vdd" not in board.nets_on(), "the power-down")
    assert watcher.verdict() == f"{UP} lamp- lamp+ lamp- lamp+ {DOWN}"


def test_a_hwmon_thermometer() -> None:
    board.add_chip("lm75", {0: 60 << 8})
    watcher = start(MAX8759 + "temperature_sensor = lm75\n")
    until_status(fault="temperature", temperature_c=60)
    assert watcher.verdict() == ""
    board.poke("lm75", 0, 30 << 8)
    until_status(state="on")


def test_a_full_disk_never_stops_the_backlight() -> None:
    run("mkdir -p /var/lib/inverterd")
    run("mount -t tmpfs -o size=4k none /var/lib/inverterd")
    try:
        Path("/var/lib/inverterd/filler").write_bytes(bytes(4096))
        start()
        ctl("on")
        ctl("off")
        until_status(warnings=["cannot save the state: No space left on device"])
        ctl("on")
    finally:
        run("systemctl stop inverterd")
        run("umount /var/lib/inverterd")


def test_the_metrics_timer_is_off_and_its_service_feeds_the_collector() -> None:
    assert run("systemctl is-enabled inverterd-metrics.timer", check=False).stdout == "disabled\n"
    output = Path("/var/lib/prometheus/node-exporter/inverterd.prom")
    output.parent.mkdir(parents=True)
    start()
    run("systemctl start inverterd-metrics")
    assert "inverterd_brightness_ratio" in output.read_text()
    run("systemctl stop inverterd")
    run("systemctl start inverterd-metrics", check=False)
    assert not output.exists()
