inverterd.conf(5)

# NAME

inverterd.conf - the wiring of the displays that inverterd drives

# SYNOPSIS

_/etc/inverterd/inverterd.conf_

# DESCRIPTION

The file has one *[display* _NAME_*]* section for each panel, 16 at most. With
none, *inverterd*(8) runs and touches no hardware. Any error keeps the daemon
from starting or reloading, and is reported with its line. A warning does not.
*inverterctl check-config* reports both, and *inverterctl reload* applies the file.

_NAME_ is up to 32 letters, digits, underscores and hyphens, and is folded to
lower case. *auto* is reserved: it stands for the first display in the file.

*Nothing has been tested on real hardware*, and an inverter makes over 1000 V:
disconnect its supply before you touch it. The limits hold only if
*rated\_current*, *polarity*, *code\_range* and *duty\_table* are true of your
card, which the daemon cannot check.

# SYNTAX

A line is _key_ = _value_, _key_: _value_ or a section header. Keys, units and
choices ignore case. An unknown or repeated key is an error, as is one that does
not apply to the chosen *inverter*.

A value may be in single or double quotes. Within double quotes, two stand for
one. A quote within a word, as in _14.1"_, is an ordinary character.

*#* and *;* start a comment anywhere outside quotes, so a name that holds one
needs them: _"BL\_EN#" active-low_. A comment after a value draws a warning if it
looks like a setting: *active-low*, another key, a tolerance or a point of a
table. If it is nothing else and its mark touches the value, as in
_gpiochip0:27; active-low_, it is an error. A line that states its polarity may
mention either in its comment. On one that does not, a comment of just _low_ or
_inverted_ draws a warning.

The file may be up to 1 MiB of UTF-8, UTF-16, or UTF-32 with a byte order mark,
with LF, CRLF or CR line ends. A file that is not Unicode is read as
Windows-1252. Typographic dashes, quotes and spaces count as plain ones.

Quantities
	A number and its unit, which _rms_ may follow. The decimal mark is a point or
	a comma. A comma before three digits marks thousands if that gives a valid
	value, as in _10,000 h_; if both readings are valid, it is an error. A point
	never marks thousands; where it seems to, as in _1.000 lux_, there is a message.

	- current: mA, uA, µA, A
	- time: ms, msec, us, µs, s, sec, second, seconds
	- lamp life: h, hr, hrs, hours
	- share: %, percent
	- temperature: C, °C, ºC, ℃, degC
	- frequency: Hz, kHz
	- voltage: V, Vrms, kV
	- luminance: nits, nit, cd/m2, cd/m²
	- illuminance: lux, lx
	- resolution: bits, bit

Ranges
	_5.5-6.5 mA_, _-10 to 50 C_, or one value for both ends. Two or three dots,
	or a tilde, also join the ends, and each end may have its own unit.
	A tolerance widens both ends: _6 mA ±0.5_, _6 +/- 0.5 mA_ or _6 mA +-10 %_.

Bytes
	Hexadecimal: _0x2c_ or _2Ch_. A bare number above 9 is refused as ambiguous.

Codes
	Decimal, or hexadecimal as _0x258_ or _258h_.

Tables
	Points such as _300 lux: 65 %_, with commas between them, in rising or falling
	order. Any other order is sorted, with a warning. Write all of a table's codes
	in one base: _27_ draws a warning beside _0xff_, and is refused beside _ff_.

Switches
	*on*, *yes*, *true* or *1*; *off*, *no*, *false* or *0*.

Device names
	Any key that names a device to be found takes a pattern. In a name, \* and ?
	are wildcards; in a path, so are brackets. An exact name wins over a pattern.
	If no device matches, or more than one, none is used, and the message lists
	them. A pattern sees only the devices that have appeared, so make it narrow
	enough to exclude those that come later in the boot. The log says which chip
	each key found. A word such as _none_, _on_ or _auto_ is taken as a name, with
	a warning; to do without a device, leave its key out.

Connectors
	The kernel's name (_LVDS-1_, _card0-HDMI-A-1_), an absolute path, or the name
	that *xrandr* shows (_LVDS1_, _HDMI-1_, _eDP-1-1_; on AMD cards also _LVDS_,
	_DisplayPort-0_). A name that the kernel could give is always the kernel's:
	the radeon and amdgpu X drivers count from 0, so their _VGA-1_ is the
	kernel's _VGA-2_, and must be written so. A port of a DisplayPort hub needs
	the kernel's name.

GPIO lines
	_CHIP_:_OFFSET_ or a line's name, then optionally *active-low* or
	*active-high* (the default). _CHIP_ is a name (_gpiochip0_), a number, a
	path or a label. A label or a line name must match on exactly one chip, with its
	letter case. No two keys may claim the same line. For a chip that can be unplugged, use its
	label or a line's name, since it may return under another number. If
	*vdd\_sense\_gpio* or *fault\_gpio* is on it, stop the daemon before you remove
	it: Linux 6.1 keeps the line's interrupt, which can corrupt kernel memory.

	The number of a header pin is not an offset. Names such as _pin 15_, _BCM17_
	and _!EN_ draw a warning, and a polarity in brackets is an error. A name in
	quotes is taken as it stands.

# PANEL AND CARD

A profile can describe the panel's own card; see *inverterd-panel*(5). Its
values replace the defaults below unless *inverter* names another driver, and
this file overrides them key by key.

*panel* = _ID_|*auto*
	Required. A profile that *inverterctl panels* lists, or *auto* for the one
	that matches *edid*. A near match is never used. For a panel that is not
	listed, *inverterctl setup* writes a profile; see *inverterd-panel*(5).

*edid* = _SOURCE_
	Where to read the panel's EDID: a file's absolute path, in any form that
	*inverterctl identify* takes; a DRM connector, such as _LVDS-1_; or an I2C
	bus, written as for *i2c\_bus*, with the EEPROM at 0x50.
	A pattern is a connector's if it starts as one does, such as _LVDS\*_. Required with
	*panel* = *auto*. See *IDENTIFYING THE PANEL*.

*inverter* = _DRIVER_
	Required unless the profile gives it: *pwm*, *sysfs*, *smbus-byte*, *on-off*,
	*max8709*, *max8759*, *ds3881* or *ds3882*. See *DRIVERS*.

*rated\_current* = _RANGE_
	Required unless the profile gives it. The card's rms lamp current at full
	brightness, with its tolerance, within 0.5-30 mA. The low end sets the
	floor and the high end the ceiling.

*polarity* = *normal*|*inverted*
	With *inverted*, the lowest code is the brightest. The default is
	*inverted* for *max8709* and for *smbus-byte* (which warns if it is not
	given), and *normal* for *pwm* and *sysfs*. Not for the rest. The wrong polarity
	defeats the floor, most of all at 100 %, so let *inverterctl setup* find it.
	By hand, on a duty-dimmed card, set *min\_duty* to 40 % and *max\_duty* to 60 %
	until you have seen that a higher level is brighter.

*duty\_table* = _CODE_: _DUTY_, ...
	2 to 32 measured points, such as _0x27: 16 %, 0x50: 31 %, 0xa0: 63 %, 0xff: 100 %_.
	The codes are those that *inverterctl status* shows. Duty must not fall as the
	codes get brighter. Between two points the limits assume the worse of the
	two, so the floor is always a measured point; the estimates interpolate.
	No code beyond the first or the last point is written. Without a table,
	duty is inferred to be at least the code's share of its range. Not
	for amplitude dimming.

*dimmed\_current* = _CURRENT_ *at* _DUTY_
	The card's least rms current at one duty, such as _2.7 mA at 30 %_, where
	that is below the square-root rule of *min\_current*. It can only raise the
	floor. At a higher duty the card is taken to fall short of the rule by the
	same share; at a lower one, to lose the same time from each burst. Not for
	amplitude dimming.

# GENERIC CARDS

*pwm*, *sysfs* and *smbus-byte* only carry a code to the card's dimming input.
These keys, with *polarity*, say what the code does there.

*code\_range* = _CODE_-_CODE_
	The codes that span the card's input from none to full, the lower first.
	No other is written, except *off\_code*. For a 0-1.8 V input it is _0-545_
	on a filtered 3.3 V PWM, and _0-2233_ on a 12-bit DAC with the same supply.
	Required for *sysfs*; otherwise the default is every code.

*dimming* = *duty*|*amplitude*
	Whether the input sets the lamp's burst duty (the default), or a steady
	current from *zero\_current* to *rated\_current*. A DC input often sets duty.

*pwm\_mode* = *duty*|*amplitude*
	The other name of *dimming*.

*zero\_current* = _RANGE_
	The lamp current at the dim end of *code\_range*, within 0-30 mA and below
	*rated\_current*. Required with *dimming* = *amplitude*, refused otherwise.

*off\_code* = _CODE_
	Turns off a card that has no enable; see *CARDS WITH NO ENABLE*. It must be
	at or beyond the dim end of *code\_range*. *smbus-byte* needs *readback*
	for it.

# SMBUS CARDS

*i2c\_bus* = _BUS_
	Required. A path (_/dev/i2c-1_), a number, or an adapter's name as
	*i2cdetect -l* prints it. A name survives renumbering. _i2c1_ means
	_/dev/i2c-1_, unless it is in quotes or an adapter has that name when the
	file is read. Quote such a name if its adapter can appear late.
	A pattern, such as _i2c-tiny-usb\*_, survives a name that holds a USB address.
	If a second adapter comes to match it, the display keeps to the first. The adapter must
	support SMBus Read Byte and Write Byte.

*i2c\_address* = _BYTE_
	Required. The 7-bit address, 0x08-0x77, usually 0x2c. 0x58-0x59 (0x2c written
	with its read/write bit) are refused. So are 0x50-0x57, where EEPROMs are,
	except that a *ds3881* or *ds3882* is at 0x50-0x53. It may not have the bus
	and address of any display's *edid*.

*i2c\_command* = _BYTE_
	*smbus-byte* only. The command that sets brightness. Default 0xaa.

*resolution* = _BITS_
	*smbus-byte* only. How many top bits of the byte the card is sure to use,
	3-8 bits. The limits hold whether or not it uses the rest. Default 5 bits.

*readback* = *on*|*off*
	*smbus-byte* only. Whether the byte can be read. If so, each poll compares
	it; if not, each poll writes it again. Default *off*.

# PWM CARDS

*pwm\_chip* = _CHIP_
	Required. The name of the chip's parent device, such as _1f00098000.pwm_,
	which survives renumbering; _pwmchip0_; a number; or an absolute path.
	BeagleBone's _pwm-4:1_ means _pwmchip4_, and needs *pwm\_channel* = 1.

*pwm\_channel* = _NUMBER_
	0-1023. Default 0.

*pwm\_frequency* = _FREQUENCY_
	50 Hz to 2 kHz, or to 100 kHz with *pwm\_filtered* or amplitude dimming.
	Default 200 Hz. The period is rounded down to whole microseconds. A lamp found lit keeps its
	period until it is next off.

*pwm\_filtered* = *on*|*off*
	Whether a filter smooths the signal to a DC level. The enable then follows
	the code by 100 ms, so keep the filter's time constant to 10 ms or less.
	Default *off*.

# SYSFS CARDS

*output* = _DEVICE_:_ATTRIBUTE_|_PATH_
	Required. The file that takes the code: a DAC's, such as
	_mcp4725:out\_voltage0\_raw_, a potentiometer's, or the _brightness_ of a
	kernel backlight. *follow\_backlight* will not follow the same device.

	Written as a _SENSOR_ is; _DEVICE_ may also be a name in _/sys/class/backlight_.
	The default attribute is the first of _brightness_, _out\_voltage0\_raw_,
	_out\_resistance0\_raw_ and _out\_resistance\_raw_. The service can write
	only files that are, or link to, files under _/sys/devices_.

# POWER LINES

*vdd\_gpio* = _LINE_
	Switches the panel's supply. Without it, see *WHEN SOMETHING ELSE OWNS VDD*.

*video\_gpio* = _LINE_
	Enables the LVDS transmitter. Without it, the lamp waits the longest T2 and
	then T5 after VDD, and the order of video and VDD is up to the board.

*lamp\_gpio* = _LINE_|*none*
	The inverter's enable pin. Required, except for *max8759*, *ds3881* and
	*ds3882*, and with *off\_code*. Without it the lamp cannot be turned off while
	the bus is down, and stays lit after a crash until *inverterd --safe-off*
	runs. For *none*, see *CARDS WITH NO ENABLE*.

*vdd\_sense\_gpio* = _LINE_
	An input, active while VDD is good. With *vdd\_gpio* it is power-good: video
	waits for it, and its loss, however brief, or its absence 10 ms before T2
	ends, is the fault *vdd-lost*. A line without edge events is read every
	100 ms. A read that fails is no loss of VDD; if it keeps failing, that is
	*bus-error*.

*gpio\_readback* = *on*|*off*
	Whether the three output lines are read back, after each write and at each
	poll. Default *on*. Turn it off only if the lines switch as they should, and
	still give *bus-error* because their chip cannot read an output. A missed
	write or a reset of the chip then goes unnoticed, and a lit panel is powered
	down at start instead of being taken over.

# LIMITS AND DELAYS

Each limit is the narrowest of the built-in one, the profile's and this
file's; *inverterctl limits* shows which one won. A limit that has no effect
draws a warning. So do limits that leave only one code, unless this file sets
both ends and there is no *duty\_table*. Limits that leave no code are an error,
whose message gives the narrowest range that works, if there is one.

*min\_current* = _CURRENT_
	The least rms current, 2-6.5 mA. With duty dimming the current is taken as
	the low end of *rated\_current* times the square root of the duty. With
	amplitude dimming this limit is at least 4 mA.

*max\_current* = _CURRENT_
	The greatest current, 2-6.5 mA. It caps an amplitude-dimmed card. A
	duty-dimmed card rated above it is refused, because dimming only shortens
	its bursts; use *max\_duty* to cap that card.

*min\_duty* = _PERCENT_
	The least burst duty, 15-100 %.

*max\_duty* = _PERCENT_
	The greatest burst duty, 15-100 %. Unless *duty\_table* is given, it is
	applied to the code's share of its range, so a card whose dimmest code is
	above 0 % duty can run somewhat over it. Not for amplitude dimming.

*t4* = _TIME_
	How long VDD stays off, from the profile's value (the default) up to 10 s.

*t5* = _TIME_
	Video on to lamp on, from the profile's value (the default) up to 10 s.

*t6* = _TIME_
	Lamp off to video off, from the profile's value (the default) up to 2 s.

# START

*start* = *on*|*off*|*last*
	Whether the display is lit when the daemon starts. With *off*, one that is
	found lit is powered down. Default *on*.

	With *last*, it is as *on*, *off*, *toggle* or *lamp* last left it, even
	before a reboot or a power cut. A shutdown, a fault, sleep, the lid and
	idleness do not count. With no request stored, it is lit. Requests are stored
	only while *last* is in force, so reload after choosing it. See THE LAST
	REQUEST in *inverterd*(8).

*default\_brightness* = _PERCENT_
	The level at start if none is stored, 0-100 %. Default 80 %. With none
	stored, a lamp found lit on a card that can be read keeps its own level,
	brought within the limits.

# SUPERVISION

*inverterd*(8) describes the faults that these keys detect.

*strike\_time* = _TIME_
	How long the lamp may take to light, 1-5 s; at least 1.3 s for *max8709*.
	Default 1.4 s. For *ds3881* and *ds3882*, 2.6 s is the default and the least.

*poll\_interval* = _TIME_
	How often the lines, the inverter and the sensors are read, 100 ms to 10 s.
	Default 1 s. A striking lamp is polled every 100 ms.

*fault\_gpio* = _LINE_
	An input, active while the card reports a dark lamp.

*temperature\_sensor* = _SENSOR_
	The panel's temperature, in millidegrees Celsius. The default attribute is
	the first of _temp1\_input_, _temp_, _in\_temp\_input_, _in\_temp\_raw_ and
	_in\_temp\_object\_raw_.

*temperature\_action* = *power-off*|*warn*
	With *power-off* (the default), brightness is capped over the top 5 C of the
	profile's range, by 14 percentage points for each degree down to 30 %, and the
	display powers down outside the range. With *warn*, leaving the range is only
	reported. *off* is another name for *power-off*, and is the value that
	*inverterctl check-config* gives for both.

*current\_sensor* = _SENSOR_
	The lamp's rms current, which then replaces the estimate. Below 1 mA the
	lamp counts as dark; above *max\_current* it is *overcurrent*. Below
	*min\_current*, the floor is raised until the current is enough, with a
	warning; a reload or *clear-fault* lowers it again. Each takes two readings
	in a row, from 500 ms after a strike, a correction or a new limit.
	The default attribute is the first of _curr1\_input_,
	_in\_current0\_raw_ and _in\_current\_raw_.

*current\_scale* = _CURRENT_
	The lamp current for a reading of 1, from 1 nA to 100 mA, in nA, uA or mA.
	Required with *current\_sensor*, refused without it.

A _SENSOR_ is _DEVICE_, _DEVICE_:_ATTRIBUTE_, or the absolute path of either.
_DEVICE_ is a hwmon name, a thermal zone's type or an IIO name, tried in that
order, or the device's directory, such as _iio:device0_, whose number can change
between boots. A pattern must match one device among them all. A raw IIO reading
has its own or its shared offset and scale applied.

Sensors are read in threads of their own, so a slow one delays no request, except
that a power-up waits for the first temperature. A sensor that is missing,
unreadable or slower than 5 s is a warning: the display runs without its
protection. A *temperature* fault or cap outlasts its sensor by 5 minutes.

# DESKTOP INPUTS

All are off by default. None can pass the limits, but none is subject to D-Bus
authorisation. A missing device is a warning, and is picked up when it appears.
Those that set a level are not for an *on-off* card.

*backlight\_name* = _NAME_
	Create _/sys/class/backlight/NAME_, which desktops, logind and
	*brightnessctl* use as they would a notebook's. Needs the
	_inverterd\_backlight_ module; see *BACKLIGHT DEVICE* in *inverterd*(8).
	_NAME_ is up to 31 letters, digits and \_ - . :, starts with a letter or a
	digit, and is not that of another backlight. Neither *output* nor
	*follow\_backlight* of any display may name the device.

	Its _brightness_ of 0-10000 both sets and shows the level, in hundredths of
	a percent, so 0 is the lit floor. A _bl\_power_ other than 0 turns the lamp
	off, and the panel stays powered. Dim-only wiring cannot do that, so there
	the write fails.

*follow\_backlight* = _DEVICE_
	Take the level from a device in _/sys/class/backlight_, by name or absolute
	path, whenever it changes, and at start unless *ambient\_sensor* is set.
	It is never written. Its share of
	full scale is the percentage, or, if its _scale_ is _linear_, the share of
	the permitted codes.

*follow\_bl\_power* = *on*|*off*
	Turn the lamp off while the _bl\_power_ of the *follow\_backlight* device is
	not 0. The panel stays powered. That file sends no event, so it is read every
	250 ms. A missing device counts as on. Not for dim-only wiring.

*led\_name* = _NAME_
	Create _/sys/class/leds/NAME_, whose brightness of 0-100 both sets and shows
	the level. Needs the _uleds_ module, and a name that no other LED has.

*brightness\_keys* = *on*|*off*
	Step the level on the brightness keys of any input device. No other key is
	received, and no device is grabbed.

*key\_step* = _PERCENT_
	The step for each press or repeat, 0.1-100 %. Default 5 %.

*lid\_switch* = *on*|*off*
	Turn the lamp off while the lid is shut. The panel stays powered.

*drm\_connector* = _CONNECTOR_
	Power the display down while this connector is off or disabled. It is read every 250 ms. A missing
	connector counts as on.

*ambient\_sensor* = _SENSOR_
	Follow this light sensor, read at each poll while the lamp is on. The default
	attribute is the first of _in\_illuminance\_input_, _in\_illuminance0\_input_,
	_in\_illuminance\_raw_ and _in\_illuminance0\_raw_. A level set in any other way
	shifts the whole curve to meet it, and the shift is stored. *inverterctl dim*
	does not, and *inverterctl reset-ambient* undoes it.

*ambient\_curve* = _LUX_: _PERCENT_, ...
	2 to 32 points within 0-200000 lux, joined by straight lines. Default
	_0 lux: 10 %, 50 lux: 35 %, 300 lux: 65 %, 1000 lux: 100 %_.

*ambient\_smoothing* = _TIME_
	The time constant of the smoothing, 0-600 s. Default 5 s.

*ambient\_hysteresis* = _PERCENT_
	The least change of level worth making, 0-100 %, except to reach 0 or 100.
	Default 5 %.

*ambient\_fade* = _TIME_
	How long each change takes, 0-60 s. Default 3 s.

# IDLENESS

*idle\_dim* = _TIME_
	After this long with no touch, key or pointer, fade to *idle\_brightness* over
	2 s. From 5 s to 24 h, in *s*, *min* or *h*. By default, never.

*idle\_brightness* = _PERCENT_
	A ceiling: a lower level stays as it is. Default 10 %.

*idle\_off* = _TIME_
	After this long, turn the lamp off and leave the panel powered. It counts from
	the last input too, so it must be longer than *idle\_dim*. Each waking is a
	strike, so keep it to many minutes. By default, never.

Input brings the user's level back at once. So do setting a level, *inverterctl on*,
a resume and the lid's opening. The input that wakes the display also reaches the
application. Either time may run up to 2 s over.

Every keyboard, keypad, mouse and touch screen in _/dev/input_ is watched, also
one that is plugged in later. Power buttons, the firmware's video keys and
a joystick's axes are not. Events are discarded unseen: only their coming counts.
With no such device, the display stays up, and *status* warns of that.

An application that grabs its input devices, as Kodi does without a display
server, hides their events from the daemon. The display then goes idle while in
use, and no touch wakes it. Leave these keys out there, and have the application
call *Dim* and *Undim*.

While a program holds an idle inhibitor of logind's, as with
*systemd-inhibit --what=idle*, the display stays up. It also wakes, within the
budget of unasked strikes; package updates take such inhibitors too. Inhibitors that a
player gives only to the compositor or the session bus are not seen.

# IDENTIFYING THE PANEL

With *panel* = *auto*, an EDID that matches no profile, or a damaged one in a
file or a connector, is an error at start or reload. Two cases wait:

- A file or a connector that is missing or empty, or a bus that is missing or
  busy, is the fault *no-device* until it comes. *inverterctl check-config* only
  warns of such a file or connector.
- If an EEPROM is silent or damaged, VDD and video come up with the delays of
  *generic-ccfl*, the lamp stays dark, and it is read again. Four failures are
  the fault *unknown-panel*, which ends as soon as a read succeeds.

An EEPROM is also read at each later power-up, before the lamp is lit, so a
swapped panel gets its own profile. Until then the delays are those of the last
panel. If it cannot be read, the lamp is lit with the last profile, with a
warning, and the daemon tries again at least every 10 s.

With a named panel, the name wins, and an unreadable or contradicting EDID is a
warning.

A file should hold only this panel's EDID. Of several, a named panel is checked
against the one that matches it. *auto* takes the one that matches a profile,
with a warning; if they match different profiles, that is an error.

Dell's EDIDs hold eight brightness codes. On a card that takes a whole SMBus byte they calibrate the
estimate of nits; if they run against *polarity*, that is a warning instead. The
meaning of their direction is inferred from published EDIDs.

# DRIVERS

"Inferred" marks what no datasheet states plainly.

*smbus-byte*
	One brightness byte, with no status. It also suits a DAC or a potentiometer
	that takes one byte and has no kernel driver. For the B141XG09
	V2's own card, address 0x2c, command 0xaa and the five-bit resolution are
	inferred; its datasheet names no chip.

*max8709*
	32 levels, as codes 0x00-0xf8 in steps of 8, through command 0xaa. That
	0x00 is the brightest is inferred, and one passage of the datasheet implies
	the reverse, so check *polarity*. The chip reports a dark lamp and
	overcurrent, but cannot confirm a strike, so *striking* lasts for all of
	*strike\_time*. Wire *lamp\_gpio* to its SUS pin.

*max8759*
	256 levels and a lamp bit, with status for a lit lamp and overcurrent. The
	daemon makes it ignore its PWM pin and light sensor. That 0xff is the
	brightest, and that Dell's "M07" cards share its registers, are inferred.

*ds3881*, *ds3882*
	For one lamp and for two; *rated\_current* is for each. The driver cannot tell
	them apart, and *ds3881* would leave a second lamp on. Codes 1-127 set the
	duty, and (code - 1) / 126 is inferred to be its lower bound. The chip
	reports a dark lamp and overcurrent, but cannot confirm a strike.

	Before each strike the driver sets full current, internal burst dimming,
	overcurrent detection, a 2 s strike and no retries, and turns overdrive off.
	None of that reaches the chip's EEPROM. It writes nothing to a chip that
	has an EDID's header or a reserved bit set. That the chip answers a read of
	00h is inferred. Another EEPROM, such as a memory module's, may pass that test,
	so be sure of *i2c\_bus*.

	The chip lights its lamp at power-on unless PDN is high. So pull PDN high, and
	give it as *lamp\_gpio*, *active-low*. Tie the LCO pin low, since overdrive by
	that pin cannot be seen.

*on-off*
	An enable pin and no dimming. A request for a level is an error.

*sysfs*
	A number written to a file. A DAC's driver may answer from its cache, so each
	poll writes the code again. A kernel backlight is unblanked through
	_bl\_power_, and needs a *duty\_table* if its _scale_ is _non-linear_. Keep
	desktops and _systemd-backlight@.service_ from writing to it, since each
	poll undoes their changes. A blanked framebuffer turns a backlight's output
	off unseen, so disable console blanking.

*pwm*
	A sysfs PWM channel. The code is the high time in
	thousandths of the period. The limits also hold on a controller that rounds
	to 255ths, so the lowest floor is 15.3 %. The channel stays exported and
	running after the daemon exits.

The two Maxim chips share address 0x2c, and each is harmed by the other's
writes. Their drivers first read register 0x02, and write nothing if it looks
like the other chip's. This test is inferred from the two register maps.

# CARDS WITH NO ENABLE

With *lamp\_gpio* = *none* and an *off\_code*, that code turns the lamp off, and a
permitted one turns it on. Check that it turns the card fully off: many cards
only dim, to 10 % or so, and VDD would then be cut under a lit lamp. The card is
read at each poll, even while off. Its input must rest at the off level whenever
nothing drives it: fit a resistor for a PWM, and store the off code in a DAC's
EEPROM. *pwm\_filtered* is refused, since the filter would pass through the levels
below the floor.

The safety rules hold, unless the DAC or PWM controller resets, which its driver
may hide. The lamp is then dark until its code is next written: at a change of
level, a request for on, or after 32 minutes. That strike cannot be counted, so
repeated resets during fades can break rule 10. If you can, switch the card's
supply with *lamp\_gpio* instead.

Without *off\_code* the wiring is dim-only, for a lamp that something else
enables. The daemon keeps rule 1 while it runs, and rules 8 and 9. It cannot keep
rules 2 to 7 or 10, nor turn the lamp off for a fault, heat or sleep;
*inverterctl check-config* says so. A request for off is an error, and the lamp
counts as lit for as long as the daemon runs. *vdd\_gpio*, *video\_gpio*,
*vdd\_sense\_gpio*, *fault\_gpio*, *current\_sensor*, *lid\_switch*,
*drm\_connector*, *follow\_bl\_power* and *start* = *off* or *last* are refused.

# WHEN SOMETHING ELSE OWNS VDD

Leave out *vdd\_gpio* where a graphics driver or the board switches the supply.
The numbers are those of the safety rules in *inverterd*(8).

- Rules 1, 2 and 6 to 10 still hold.
- Rules 4 and 5 cannot be guaranteed: the owner decides the power-down order,
  T2, T3 and T4, and may cut VDD under a lit lamp.
- With *vdd\_sense\_gpio*, the lamp waits for VDD and is turned off when VDD goes,
  which is then no fault. Rule 3 holds on the way up, but on the way down the
  lamp follows VDD, so there is no T6. A return of VDD is no request, so its
  strike comes out of the budget of rule 10, unless *drm\_connector* is set too.
- With only *drm\_connector*, the connector stands for VDD. The lamp waits after
  it comes on, but can stay lit for 250 ms after it goes off.
- With neither, VDD is assumed to be on, and rule 3 cannot be guaranteed.

# EXAMPLE

```
[display lcd]
panel = auo-b141xg09-v5
inverter = max8759
rated_current = 5.5-6.5 mA
i2c_bus = /dev/i2c-1
i2c_address = 0x2c
vdd_gpio = PANEL_VDD
video_gpio = LVDS_EN
lamp_gpio = BL_EN
```

There are more in _/usr/share/doc/inverterd/examples_.

# SEE ALSO

*inverterctl*(1), *inverterd-panel*(5), *inverterd*(8)
