inverterd(8)

# NAME

inverterd - power sequencing and brightness for CCFL-backlit LCD panels

# SYNOPSIS

*inverterd* [_OPTION_...]++
*inverterd* *--safe-off* [*--runtime-dir* _DIR_] [*--user*]++
*inverterd* *--probe* [*--config* _FILE_] [*--panel-dir* _DIR_]

# DESCRIPTION

*inverterd* switches the supply (VDD), the video transmitter and the lamp of up
to 16 panels in the order that their datasheets require, keeps each lamp within
its limits, and watches for faults. It reads the wiring from
*inverterd.conf*(5), and is controlled with *inverterctl*(1) or through
*org.inverterd.Inverter1*(5). It runs in the foreground, normally as
_inverterd.service_.

A mistake in the config stops the start, with no output touched. A device that
is missing or busy does not: that display alone waits, with the fault
*no-device*, and none of its outputs is touched until all its devices are open.
A panel found fully lit is taken over without being blanked. One found partly on
is powered down first.

# OPTIONS

*--config* _FILE_
	Read _FILE_ instead of _/etc/inverterd/inverterd.conf_.

*--panel-dir* _DIR_
	Look for profiles in _DIR_ first; see *inverterd-panel*(5).

*--user*
	Serve on the user bus instead of the system bus.

*--simulate*[=_PANEL_]
	Run the same drivers on a simulated board. With *--config*, that file's
	displays are simulated. Without it there is one display, *lcd*, with VDD,
	video and lamp lines, power-good and a temperature sensor. _PANEL_ is its
	profile, by default *auo-b141xg09-v2*. A panel with no card of its own gets a
	*max8759* rated 5.5-6.5 mA. If *edid* names a bus, the simulated EEPROM there
	describes _PANEL_. Desktop inputs, and an EDID from a file or a connector,
	stay real.

*--simulated-polarity* *normal*|*inverted*
	Give each simulated card this polarity, whatever its config says. It shows
	what a wrong *polarity* does, and lets *inverterctl setup* be rehearsed.

*--state-dir* _DIR_
	Keep the *STORED STATE* in _DIR_. The default is *STATE\_DIRECTORY*, else
	_/var/lib/inverterd_, or with *--user* _inverterd_ under *XDG\_STATE\_HOME* or
	_~/.local/state_. A simulation stores nothing without this option.

*--runtime-dir* _DIR_
	Keep the lock, the wiring snapshot, latched faults and strike budgets in
	_DIR_. The default is *RUNTIME\_DIRECTORY*, else _/run/inverterd_, or
	_$XDG\_RUNTIME\_DIR/inverterd_ with *--user*. A simulation writes no
	snapshot, and has a default only with *--state-dir*: *RUNTIME\_DIRECTORY*,
	else that directory.

*--safe-off*
	Power down what a crashed daemon left on, and exit; the unit runs this after
	every stop. It reads the wiring snapshot, not the config, and does nothing if
	there is none. Whatever their levels, it turns off the lamps, waits T6, then
	turns off video and VDD. A panel whose lamp cannot be turned off stays
	powered. It fails while a daemon holds the lock.

*--probe*
	Look at each device in the config, change nothing, and exit. It takes no
	lock, so a daemon may be running. *inverterctl check-config --probe* runs
	this; see *PROBING* in *inverterctl*(1). With this option, *--config -* is
	standard input. It prints a line for each key, with tabs between the display,
	key, status, device, holder, reading, value and each problem. Not with
	*--simulate* or *--safe-off*.

*--help*, *-h*
	Print a summary.

*--version*, *-V*
	Print the version.

# SAFETY RULES

*inverterd-panel*(5) defines the delays T1 to T7. To strike a lamp is to light it.
Duty is the share of the time that a lamp is on, when it is dimmed in bursts.

. An enabled lamp runs at 2-6.5 mA rms and at least 15 % duty, at both ends of
  the card's tolerance. These limits are built in. A profile or the config can
  tighten them, never loosen them.
. The inverter is given a permitted level before each strike.
. The lamp needs VDD and video, and waits T5 after video.
. The lamp goes off first, video T6 later, and VDD last. VDD then rests for T4,
  even if the daemon restarts.
. Video needs VDD, and switches within T2 and T3 of it. Bus traffic for all
  displays waits during those times.
. Each delay is timed from the end of the write that begins it.
. After a failed write, an output is presumed on for powering down, and off for
  powering up.
. Only the configured bus and address are used. The daemon does not scan, take
  an address from a kernel driver, or simulate unless told to.
. Each line is read back after it is set and at each poll, and so is a code
  that has been corrected, wherever the hardware can tell. A mismatch is a
  failed write.
. The lamp is struck at most 50 times a day without a request; see *RECOVERY*.

There are three exceptions:

- If VDD fails, the lamp and video go off together, with no T6. So they do if
  the chip of *vdd\_gpio* is removed, unless power-good shows that VDD is still up.
- A write that fails can make T2 or T3 run over. So can a machine that is too
  busy to run the daemon, which is logged and counted.
- If the daemon is killed or a GPIO chip is removed, lines that return to their
  pull resistors all drop at the same moment. Lines on some GPIO expanders stay
  driven instead.

Without *vdd\_gpio*, something else owns VDD. Rules 4 and 5 then cannot be
guaranteed, and rule 3 only in part; see *inverterd.conf*(5).

# STATES

*off*
	The lamp, video and VDD are off.

*powering-up*
	On the way up, waiting out T4 or T5, or waiting for the EDID.

*striking*
	The lamp is enabled, but not yet known to be lit. A display that cannot
	observe its lamp skips this state.

*on*
	The lamp is lit.

*blanked*
	The panel is powered and the lamp is off.

*powering-down*
	On the way to *off* or *blanked*.

*fault*
	A fault holds the lamp, or the whole display, off.

A fault, shutdown, sleep, a shut lid, a screen that the desktop has turned off
and an unidentified panel, in that order, outrank the user's request. The
request and its brightness are kept, and apply again afterwards.

On the system bus, the daemon has logind delay a suspend until every display is
off, and brings them back on resume.

# FAULTS

*strike-failure*
	The lamp was not lit after *strike\_time*. Needs a Maxim chip, *fault\_gpio*
	or *current\_sensor*.

*lamp-out*
	A lit lamp went dark. Needs the same.

*vdd-lost*
	Power-good fell, or never came. The display powers down, and VDD is tried
	again until it is good. Needs *vdd\_gpio* and *vdd\_sense\_gpio*.

*overcurrent*
	A Maxim chip reported it, or *current\_sensor* read above *max\_current*.
	Latches when a second reading agrees.

*bus-error*
	A write or a poll failed three times running, a line was not as it had been
	set, or the inverter keeps resetting. If it is the inverter's, the lamp goes
	off; if it is a GPIO line's, the display powers down. The daemon keeps
	trying, and relights the lamp when transfers work.

*temperature*
	The panel is outside its profile's range, and powers down until it is 3 C
	inside again. Needs *temperature\_sensor*; see *temperature\_action*.

*wrong-inverter*
	The chip answers like the other Maxim part, or a DS388x like an EEPROM; or a
	backlight's range or scale does not suit the config. Latches at once, with
	nothing written. If that is so at start, the daemon exits instead.

*unknown-panel*
	With *panel* = *auto*, the powered panel's EEPROM is silent or damaged. The
	lamp stays dark until it can be read. The fault latches if an EDID that came
	after the start matches no profile that suits the config, or is a damaged one
	in a file or a connector. Those two are still read every second, and a good
	EDID there ends the fault.

*no-device*
	A bus, GPIO line, PWM channel or *output* is missing or in use, or with *panel* =
	*auto* the source of the EDID is. *inverterctl status* names it, with the
	remedy. The daemon looks for it every second, and then starts the display
	from the levels that it finds. If any of those but a bus goes while in
	use, the display first powers down as far as its other lines safely allow.
	This fault is usual during boot, so it is not kept among the recent faults.
	An I2C adapter that goes while in use is *bus-error* instead.

*strike-limit*
	The lamp waits for the budget of strikes, and no other fault is the cause:
	the daemon keeps crashing, or VDD's owner keeps switching it.

# RECOVERY

*strike-failure* and *lamp-out* share three attempts, with a pause of 1 s between
them; a minute alight refills them. After the third, the fault latches. Only
these two, *overcurrent*, *wrong-inverter* and *unknown-panel* can latch. For any
other fault the daemon looks again at least every 10 s, without striking the
lamp, and relights it once the fault has ended. No single reading makes a fault.

Each strike that nobody asked for comes out of one budget, whatever its cause.
It holds 5 and gains one every 32 minutes, which makes at most 50 in any day.
After a fault, the last three also wait 10 s, 1 minute and 5 minutes from the
strike before. While the lamp waits, the fault that turned it off stays set.

A start of the daemon, *inverterctl on*, *clear-fault*, a resume, an opened lid
and a screen that the desktop turns on are requests. They try again at once, and
their strike is outside the budget. A restart after a crash is no request.

A latched fault keeps the display off until *inverterctl clear-fault* or a
reboot; restarting the daemon does not release it. *wrong-inverter* and
*unknown-panel* are the exceptions: a restart, or a reload that corrects the
config, tests them afresh.

An inverter that has reset, or that another program has written to, is put right
at the next poll. *inverterctl status* lists what a display's wiring cannot
verify or detect.

# BOOT AND SHUTDOWN

_inverterd.service_ starts before _sysinit.target_, stays up through any change
of target, rescue and emergency mode included, and stops after the ordinary
services. It does not run in the initramfs: until the real root is mounted, only
firmware can light the panel.

*D-Bus*
	The displays start without the system bus. The daemon connects when the bus
	comes, or returns. Until then *inverterctl* cannot reach it, but *systemctl
	status inverterd* shows each display's state, and *systemctl kill -s HUP
	inverterd* reloads. The daemon takes its name a moment after the bus has
	come. *inverterctl* waits up to 3 s for that; any other program that runs at
	boot should wait for the name *org.inverterd.Inverter1*.

*/var*
	While the state directory is missing, a display that is not found lit uses
	*default\_brightness*. While it is missing or read-only, the counters run in
	memory. See *STORED STATE* for what happens when it comes.
	_inverterd-state.service_ creates the directory and mounts it into the
	daemon's sandbox, which needs systemd 248. That keeps its file system in use:
	to check _/var_ after unmounting it, first run *systemctl restart inverterd*.

*Other file systems*
	The config and the profiles must be there at the start. If they link to
	another file system, add *RequiresMountsFor=* to the unit. A file system that
	is mounted after the daemon has started is not made read-only in its sandbox.

*Drivers*
	A boot straight into emergency mode runs no udev, so nothing loads a GPIO,
	I2C or PWM driver that is a module, or the graphics driver that *panel* =
	*auto* may need. Put it in the initramfs, or have the unit load it: run
	*systemctl edit inverterd*, and add *Wants=modprobe@*_MODULE_*.service* under
	*[Unit]*.

The Debian package enables the unit for these targets. After upgrading any other
installation, run *systemctl reenable inverterd*.

# LAMP LIFE

The daemon counts each lamp's time alight, whatever its brightness, and its
strikes. It warns at 90 % and at 100 % of the profile's *lamp\_life*, and keeps
using the lamp. Run *inverterctl reset-lamp* after fitting a new one.

# REMAINING LIFE

*inverterctl status* gives the days until the profile's *lamp\_life* is used, at
the lamp's recent hours a day. That rate is time alight over time passed, which
includes the time that the machine was asleep or had no power. Each day counts
half as much as the one ten days after it. *reset-lamp* keeps the rate, so a new
lamp has a figure at once. It causes no save and no wake-up of its own.

Within a boot, time is measured by the uptime. The clock gives only the outage
from the last save to the boot, which comes right whenever the clock is set. If
that outage is over 14 days, or under minus one hour, it is left out. So is the
boot after it, until that has lasted a week.

The figure is 0 once the life is used. Otherwise it is unknown:

- until about a week has been counted, and again if weeks of boots are left out
- at less than 0.1 h a day
- while the panel is not identified
- if over a quarter of the time is from boots shorter than 20 h that follow an
  outage of under 15 minutes, as when a board with no RTC and no network resumes
  its clock from the last shutdown

Such a board may escape that test if its lamp is off for a while before each
shutdown. Its nights are then missed, and the figure is too low. A clock that is
wrong by less than 14 days from one boot to the next can add as much to one
outage, and the figure is then too high for some weeks.

# THE LAST REQUEST

With *start* = *last*, each *on*, *off*, *toggle* or *lamp* request is saved at
once, and is also noted in the runtime directory. A new daemon takes the first
of these that there is:

. the request made since the boot, which outlasts a crash even with no disk
. the request in the stored state
. on, as when both state files are missing or damaged

The daemon may start before _/var_ is mounted. If it finds no state, and cannot
write in the state directory, it leaves the display as it found it, lit or dark,
and *status* shows *stored-state* as the override. This ends with the mount, with
a request, or after 10 s, when the display is lit. There is no such wait after a
crash. A stored request that turns up later still applies, unless one has been
made since the boot. So in emergency mode, run *inverterctl on* before mounting
_/var_ to keep the screen lit.

A reload that changes *start* switches nothing, except that it ends that wait. A
change to *last* stores the present request, and a change from it forgets it.

# STORED STATE

Each display has _NAME.state_ in the state directory, and a copy,
_NAME.state.bak_. A save replaces and syncs one and then the other, in a thread
of its own. The state and any latched fault belong to the name, so a renamed
display starts afresh.

Version 2 of the format is these lines, in this order:

```
inverterd-state 2
level 4050
ambient_shift -250
alight_us 123456789012
strikes 77
failed_strikes 3
request lamp-off
usage_at 9141386507638288912 7200000000 1790007200 123456789012
usage_boot 7178000000 3590000000
usage_outage 1789949600 50400
usage_earlier 600000000000 110000000000 86000000000
fault lamp-out 1790000000 9000
crc32 838e1ee2
```

The level is the brightness in hundredths of a percent, or -1 for none. The
shift of the ambient curve is in the same unit, and the time alight is in
microseconds. There are up to 8 fault lines, oldest first, each with a name, a
Unix time and the level then. The last line is the CRC-32, as in gzip, of all
that precedes it. Any other spacing or spelling counts as damage.

The request is *on*, *off*, *lamp-off* or *none*. The usage lines give the hours
a day. Their sums are in microseconds, weighted by age:

*usage\_at*
	At the save: 64 bits of the boot id, the uptime in microseconds, the Unix
	time, and the time alight.

*usage\_boot*
	The sums of time passed and time alight in that boot.

*usage\_outage*
	The Unix time of the last save before that boot, and the seconds from then to
	the boot. Each is -1 if it is not known.

*usage\_earlier*
	The same two sums up to that outage, and the part of the first that is from
	short boots after short outages.

Version 1 has no request or usage lines. It is read whole, and the next save
writes version 2. After a downgrade, a release that knows only version 1 leaves
these files alone and warns that it stores nothing. It starts each time at
*default\_brightness* with its counters at zero, and an upgrade finds the files
as they were. To let it store again, move both files away. It refuses a config
with *start* = *last*, so change that first.

The state is saved, if it has changed:

- 2 s after the last change of brightness, unless the ambient sensor made it
- at once after a fault, *reset-lamp*, a power-down or a change of the stored
  request, and before exit
- otherwise within 9 minutes, which is also when a failed save is tried again

After a burst of 20 saves there is one a minute, and still one at exit. A
change of the request has 5 more in reserve.

The files are read again before each save, at a reload, and whenever a file
system is mounted or remounted. A state that is not from this run is never
overwritten. It gains the hours, strikes and faults counted since the start,
and its brightness and request each apply unless one has been set since.

A damaged file is renamed with the suffix _.damaged-N_, and the other copy is
used. If either file is unreadable, or has a higher version and a correct CRC,
nothing is saved. All such trouble is a warning in *inverterctl status*, and the
lamp stays on.

# RELOADING

*inverterctl reload*, *systemctl reload inverterd* and *SIGHUP* reread the
config, the profiles and the EDIDs. After any error the old config stays in
force for every display. New wiring that cannot be opened is an error, but a
display that is already waiting for a device may go on waiting.

New limits, delays and desktop inputs apply to a running display without a power
cycle. A display is powered down and started again if its wiring changes: that
is *inverter*, *polarity*, *output*, *code\_range*, *off\_code*, *dimming*,
*temperature\_sensor*, *current\_sensor*, or any I2C, PWM or GPIO key. It keeps its request, brightness, counters and latched fault. A
removed display is powered down, and a new one follows *start*.

A display that cannot be powered down keeps its wiring, and the reload fails.
The exceptions let a reload mend a wrong or renumbered device: a display with
the fault *no-device*, one whose I2C adapter has gone, and one with no
*lamp\_gpio* whose chip has never answered.

# ACCESS

Anyone may read. On the system bus, root, the user that the daemon runs as, and
any process of a user who is active at a seat may set brightness and power with
no prompt. Other callers need the polkit action *org.inverterd.control*, which
by default asks for an administrator's password. Without polkit they are denied.

*clear-fault*, *reset-lamp*, *reload* and *simulate* are open only to root and
the daemon's user. Anyone else, even at a seat, needs *org.inverterd.maintain*,
which has the same default. *setup* is never open to anyone else, since it
changes the config. On the user bus, its owner may do everything.

A caller must stay on the bus until the reply comes. A call from one that has
left before it could be identified is dropped, and logged. So give *dbus-send*
the option *--print-reply*.

# BACKLIGHT DEVICE

With *backlight\_name*, the daemon makes a device in _/sys/class/backlight_. That
needs the kernel module _inverterd\_backlight_, which nothing else uses. On Debian,
install _inverterd-dkms_ and the headers of the running kernel, such as
_linux-headers-amd64_, then restart the service, which loads the module. Elsewhere,
build _kernel/_ of the source by its _Kbuild_. The module touches no hardware, and
only root may open its node. Without it, the key is a warning and the display
runs as usual. After an upgrade, the old module stays loaded until the next boot.

With Secure Boot, the kernel loads only a module whose key it trusts, and
*modprobe inverterd\_backlight* says "Key was rejected by service". DKMS signs the
module with a key of this machine's own. Enrol that once with *mokutil --import
/var/lib/dkms/mok.pub*, then reboot and confirm it at the console. The kernel
then trusts every module that is signed with that key.

_brightness_
	The user's level, in hundredths of a percent. 0 is the lit floor. A write
	sets the level. A write of the level that it has already does nothing, and so
	ends neither a dim nor idleness: desktops write back what they read. A change from anywhere else
	shows here at once, as the target of any fade, and sends a _change_ uevent.
	_actual\_brightness_ is the same.

_bl\_power_
	Any value but 0 turns the lamp off, as the override *bl-power*. It is not
	stored, does not show *inverterctl off*, and is 0 again when the daemon
	restarts. With dim-only wiring the write fails with EOPNOTSUPP.

_type_, _scale_, _max\_brightness_
	_firmware_, which desktops prefer to other types; _non-linear_; and 10000.

The device lasts as long as the daemon runs with that key. Whoever may write its
files, directly or through logind, needs no authorisation from the daemon. Given
no *-d*, *brightnessctl* takes the first backlight that it finds, which may be
another if the machine has one.

The daemon stores the level itself, so a udev rule keeps *systemd-backlight@*(8)
from starting for the device. For that reason its device unit is never active.

# SIGNALS

*SIGTERM*, *SIGINT*, *SIGQUIT*
	Power every display down in order, and exit. The daemon gives up after 8 s.

*SIGHUP*
	Reload. The result goes to the log.

# LOGGING

Messages go to standard error, or straight to the journal if that is where
standard error leads. Journal entries about a display carry *INVERTERD\_DISPLAY*;
those about a fault also carry *INVERTERD\_FAULT*. A recurring warning is logged
five times, then once a minute.

Each fault has a *MESSAGE\_ID*, as do a cleared fault, a corrected inverter, a
failed sensor, an overrun of T2 or T3, a raised floor, lamp wear, trouble with
the stored state and a missing input device. The journal catalog gives the likely causes and remedies of each:
*journalctl -x -u inverterd* shows them.

# EXIT STATUS

*0*
	Stopped by a signal with every display off, *--safe-off* succeeded or had
	nothing to do, or every device passed *--probe*.

*1*
	Could not start, or could not power down, as when a chip was removed with its
	lines on. With *--probe*: a bad config, or a device that failed.

*2*
	Wrong usage.

# ENVIRONMENT

*DBUS\_SYSTEM\_BUS\_ADDRESS*, *DBUS\_SESSION\_BUS\_ADDRESS*
	The address of the system bus, and of the bus that *--user* selects.

*INVERTERD\_PANEL\_DIR*
	The default for *--panel-dir*.

*STATE\_DIRECTORY*, *XDG\_STATE\_HOME*, *HOME*
	See *--state-dir*.

*RUNTIME\_DIRECTORY*, *XDG\_RUNTIME\_DIR*
	See *--runtime-dir*.

# FILES

_/etc/inverterd/inverterd.conf_
	The wiring.

_/etc/inverterd/panels/_, _/usr/share/inverterd/panels/_
	Local and shipped panel profiles.

_/var/lib/inverterd/NAME.state_
	See *STORED STATE*.

_/dev/inverterd\_backlight_, _/usr/lib/udev/rules.d/60-inverterd-backlight.rules_
	See *BACKLIGHT DEVICE*.

_/run/inverterd/NAME.fault_
	A latched fault and the boot id, which voids it after a reboot. A simulation
	uses _NAME.simulated-fault_.

_/run/inverterd/NAME.strikes_
	The budget of strikes, and the boot id. It is removed at an orderly stop. A
	simulation uses _NAME.simulated-strikes_.

_/run/inverterd/NAME.request_
	With *start* = *last*, the latest request since the boot.

_/run/inverterd/lock_
	Keeps a second daemon, or *--safe-off*, away from the outputs.

_/run/inverterd/wiring_
	The snapshot for *--safe-off*. It is written before the first output is
	driven, and removed once all are off at exit.

# EXAMPLE

Try it without hardware:

```
inverterd --user --simulate &
sleep 1
inverterctl --user set-brightness 40
inverterctl --user trace
```

# SEE ALSO

*inverterctl*(1), *inverterd.conf*(5), *inverterd-panel*(5),
*org.inverterd.Inverter1*(5)
