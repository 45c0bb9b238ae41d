inverterctl(1)

# NAME

inverterctl - control the CCFL backlights that inverterd drives

# SYNOPSIS

*inverterctl* [_OPTION_...] _COMMAND_ [_ARGUMENT_...]

# DESCRIPTION

*inverterctl* talks to *inverterd*(8) over D-Bus, and never starts it. That page
describes the states, the faults and who may change what. *panels*,
*check-config*, *check-capture*, *identify* and *version* need no daemon.

Brightness is a percentage of perceived lightness (CIE 1931) across the range
that the limits permit. 0 is the dimmest permitted level; the lamp stays lit.
Nits are always estimates, and so is current unless a sensor measures it.

# OPTIONS

Options may come before or after the command, with a value as the next word or
after *=*. *--* ends them. If one that takes a single value is repeated, the last
applies, with a warning.

*--display* _NAME_, *-d* _NAME_
	Act on this display. The default, *auto*, is the first in the config. See
	*SEVERAL DISPLAYS*.

*--json*
	Print JSON. See *JSON*.

*--user*
	Use the user bus instead of the system bus.

*--panel-dir* _DIR_
	Look for profiles in _DIR_ first. This does not affect the daemon.

*--fade* _TIME_
	With *set-brightness* or *dim*: reach the level over 0-3600 s, written as
	_200ms_, _1.5s_ or _2min_. A bare whole number is milliseconds. Default 0.

*--vcd*
	With *trace*: print a value change dump. Not with *--json*.

*--waybar*
	With *watch*: follow one display, as JSON lines with *text*, *tooltip*,
	*class* and *percentage*. The class is the state, _no-display_ while the
	daemon runs without that display, or _stopped_ while it does not answer.

*--probe*
	With *check-config*: also look at each device. See *PROBING*.

*--channel* _PIN_=_NAME_
	With *check-capture*, once for each pin: the channel that has it. See
	*CAPTURES*.

*--config* _FILE_
	With *check-capture*: take the delays and the wiring from _FILE_, instead of
	_/etc/inverterd/inverterd.conf_.

*--panel* _ID_
	With *check-capture*: take the delays from this profile. No config is then
	read, unless *--config* or *--display* is given too.

*--sample-rate* _RATE_
	With *check-capture*: the analyser's rate, such as _500kHz_ or _24MHz_. If
	the file gives one too, the lower counts.

*--help*, *-h*
	Print a summary, or with a command its options and an example.

*--version*, *-V*
	Print the version.

# COMMANDS

*set-brightness* _VALUE_, or *set* _VALUE_
	_VALUE_ is one of:

	- a level of 0-100, kept to two decimals: _40_, _40%_, _40.5%_
	- *min* or *max*, which are 0 and 100
	- a step from the level last asked for: _+5%_, _5%+_, _-5%_, _5%-_
	- an estimated luminance or current: _120nits_, _4.5mA_

	A step stops at 0 or 100. Any other value out of range is an error that
	gives the range. The command returns once the inverter has the level, or at
	once with a fade. It never turns the lamp on: a dark lamp gets the level
	when it is next lit.

*get-brightness*, or *get*
	Print the level last asked for, as a bare number. During a fade that is the
	target.

*on*
	Power the panel up and light the lamp. Returns when the state is *on*, or
	when that has failed, which may take three attempts. Any fault that is not
	latched is tried again at once.

*off*
	Turn off the lamp, video and VDD, in order. Returns when all are off.

*dim* [_PERCENT_]
	Hold the lamp at or below _PERCENT_, or the config's *idle\_brightness*. The
	user's level stays as it is, and the ambient curve learns nothing, so use this
	and not *set-brightness* from an idle daemon. Setting a level ends it.

*undim*
	End that at once.

*toggle*
	*off* if the last request was for a lit lamp, even one that a fault or the lid
	keeps dark. Otherwise *on*.

*lamp* *on*|*off*
	Switch the lamp and leave the panel powered. *lamp on* fails after *off*.

*status*
	Show the state, the level and its code, duty, current, nits, temperature,
	lamp hours and strikes, the days of life left at the recent hours a day, the
	last 8 faults, any overruns of T2 or T3, what was read back from the outputs
	at the last poll,
	the outputs and faults that this wiring cannot verify or detect, and any
	warnings. On a simulated board it also says whether the lamp is really lit. A
	fault comes with its cause, its remedy, and what must happen
	before the lamp lights again.

*list*
	Show a line for each display, sorted by name, or only for *--display*. Fails
	if there is none.

*limits*
	Show each limit and delay with its source: the config, the profile, or the
	built-in limit. Also show the floor and the ceiling, which are the dimmest
	and brightest permitted codes, with the limit that set each.

*trace*
	Draw the last 12 edges of VDD, video and the lamp, with the delays between
	them, and list any breach of a delay or of the order in the rest of the
	trace. *--vcd* and *--json* give the last 4096 changes, codes included. The
	dump has a timescale of 1 us, starts at 0, and has the signals *vdd*,
	*video*, *lamp* (1 is on) and the 10-bit *code*. A change is shown once it has
	been read back, where the wiring allows that. One that the daemon did not
	make has the time of the read that found it.

*watch*
	Print a line for each display, or only for *--display*, and another whenever
	its state, fault, override or brightness changes. The daemon must be running
	at first, except with *--waybar*, and may then restart.

*metrics*
	Print Prometheus text for each display, or only for *--display*. See
	*METRICS*. Not with *--json*.

*clear-fault*
	Release a latched fault, refill the three attempts, and forget the last
	temperature reading's fault or cap and any raised floor. It does not wait for
	the lamp; follow it with *on* for that.

*reset-lamp*
	Zero the lamp's hours and strikes and empty its fault history, after
	replacing it. The old totals go to the log. The recent hours a day are kept.

*reset-ambient*
	Forget the shift that levels set by hand have given the ambient curve.
	*status* shows it.

*reload*
	Have the daemon reread the config and the profiles, and wait for the result.
	See *RELOADING* in *inverterd*(8).

*simulate* _EVENT_
	Inject one of the *SIMULATED EVENTS*. Fails on a real display.

*setup*
	Ask about a panel and its card, lead the first start, and write the config.
	See *SETUP*.

*panels*
	List the profiles; see *inverterd-panel*(5). A bad profile is reported and
	left out, and the exit status is 1.

*check-config* [_FILE_]
	Check _FILE_, by default _/etc/inverterd/inverterd.conf_; _-_ is standard
	input. Print each setting with the file and line that gave it, and the limits
	that result. Errors and warnings go to standard error; only errors fail.
	Without *--probe* it opens no bus or line, so it cannot tell that they exist,
	or read an EDID over I2C.

*check-capture* _FILE_
	Judge a logic analyser's capture of the pins, and draw it as *trace* does.
	_FILE_ is a value change dump (VCD) of at most 64 MiB; _-_ is standard input.
	See *CAPTURES*.

*identify* [_FILE_...]
	Show each EDID's maker, model, Dell brightness table and matching profile,
	with a first draft of a config. What the EDID does not tell, such as
	*rated\_current*, is commented out and has no value. No match is no error: it
	points to *setup*, and names any listed revision of the same model, whose
	profile must not be used. _-_ is standard input. With no _FILE_, it reads
	every connector in _/sys/class/drm_.

	_FILE_ holds raw bytes, or rows of hex with any offsets, log prefixes or text
	around them, as from *edid-decode*, *xrandr --verbose*, *i2cdump*, *ddcutil*,
	*dmesg*, *xxd*, *hexdump*, *od*, *ioreg* or a Windows registry export. An EDID
	is found by its header. It is called damaged if its checksum is wrong, or if
	its offsets, rows or fields show that bytes were lost or repeated. Rows of
	_XX_ from *i2cdump* mean that the EEPROM did not answer.

	Up to 16 EDIDs in a file are each shown, with the connector that the file
	names before it. A damaged one is reported on standard error. The command
	fails only for a file with no good EDID.

*version*
	Print the version of *inverterctl*.

*help* [_COMMAND_]
	The same as *--help*.

# SEVERAL DISPLAYS

Repeat *--display*, or join names with commas: _-d left,right_. *all* means every
display, unless the config has one of that name; it then means only that one.

A command runs on each display once, one after another, sorted by name. A failure
is reported with the display's name, and the rest go on. The exit status is the
highest of them. *get-brightness* prints _NAME_: _LEVEL_ for each. With *--json*
each display that succeeds gives one line, whose objects have *name*.

*list*, *metrics* and *watch* give one result for the displays together.
*setup*, *--vcd* and *--waybar* take only one display, and *reload* ignores
*--display*. *toggle* switches each display by its own last request.

# SETUP

*setup* needs root and a running daemon. It sets up the display that *--display*
names, or asks which if the config has any; a new name adds a display. The panel
goes dark at times, so run it on another screen or over SSH. If the daemon refuses
its config, and so does not start, keep a copy of that file and put an empty one
in its place.

. It lists the connectors with their EDIDs, and the profiles. For a panel that
  is not listed it asks for the datasheet's figures, and writes a profile to
  _/etc/inverterd/panels_, or to the daemon's *--panel-dir*. The lamp's current
  must be given. Other figures may be unknown, and are then taken from
  *generic-ccfl* and marked as assumed.
. It asks about the card and the wiring, and lists the I2C adapters, PWM chips,
  outputs and free GPIO lines. It scans no bus. *rated\_current* must be given,
  and so must *code\_range* for a DAC or a filtered PWM.
  For each other key of the old section, it asks whether to keep it.
. After a warning of high voltage, it lights the lamp within a range that is
  permitted for either polarity: 30-70 % of the card's input, or a narrower one.
. It changes the level up and then down, and asks what the screen did. That
  gives *polarity*.
. It dims in steps until you see flicker. The last steady step becomes
  *min\_duty*, or *min\_current* with amplitude dimming.
. It shows the display's section, and writes it if you agree. The old file is
  kept with the suffix _.old_, or _.old.N_ if that is taken. The new one is in
  UTF-8, and only comments within the replaced section are left out.

No range suits both polarities if the floor is above about 45 % of the input, or
if the card is turned off by *off\_code*. Then you first check the signal with a
meter, while the card has no supply. For an SMBus card, its documents must say
which code is brightest.

Until the config is written, the daemon runs the answers as a display named
*setup*, in place of the one being set up. Nothing is stored for it, so its few
minutes and strikes are not counted. However *setup* ends, even by a lost
terminal or SIGKILL, the daemon powers that display down in order and goes back
to its config file, with the old display on or off as it was. If the file does
not load, the display stays dark until it does. Other displays run on. A profile that was written stays.

Answers may come from a pipe, one a line. A refused answer or a failed step then
ends *setup*, since later answers would go to the wrong questions. A pipe cannot
see the lamp, so use one only for a panel, card and wiring that you have already
set up by eye.

With a daemon run as *inverterd --simulate --config* _FILE_, *setup* is a
rehearsal: it lists simulated devices, and says how bright the lamp is. The
simulator cannot know that a card has no supply, so it may log a broken rule
during the check with a meter.

# PROBING

*check-config --probe* adds a line for each key that names a device: its status,
what the name resolves to, who holds that, and what was read. It works with or
without a running daemon, and usually needs root. It runs the *inverterd* that is
installed beside *inverterctl*, with *--probe*.

It changes no output: it requests no line, exports no PWM channel, writes no
register or attribute, and neither scans a bus nor forces an address. So it
cannot check a line's level or polarity, or what the line is wired to.

Lines
	The chip and offset, the consumer, and the direction that the kernel reports.
	A consumer other than _inverterd_ is an error.

*i2c\_bus*
	The adapter, any kernel driver on the address, and the registers that
	identify the chip. A DS388x's status is not read, since that would clear its
	latched faults. An *smbus-byte* card gets no transfer unless *readback* is on.

*pwm\_chip*
	The chip and channel. An exported channel is held by _sysfs_, whichever
	program exported it, and shows its duty and period. A kernel driver that
	holds the channel is an error, but is seen only if _/sys/kernel/debug/pwm_
	can be read.

*output*
	The attribute and its code.

*edid*
	The panel's id and model, and the profile that matches. An EDID that
	contradicts the config is an error. A silent EEPROM is only a warning if
	*vdd\_gpio* is set, since the panel may be off.

*follow\_backlight*, *drm\_connector*
	The device and its state, with _bl\_power_ if *follow\_bl\_power* is on.

Sensors
	The attribute and its value. All are read at once, and one that takes over
	5 s is an error. A temperature outside the profile's range is a warning.

*backlight\_name*, *led\_name*, *brightness\_keys* and *lid\_switch* are not
probed.

The status is _ok_, _warning_, _denied_ for a device that the caller may not open,
or _error_ for one that is missing, busy, wrong or named twice. The last two make
the exit status 1. Standard error gives each cause and its remedy.

# CAPTURES

*check-capture* draws the last 12 edges, and judges every edge in the file. It
lists the first 50 breaches with their times, and counts them all.

## Pins

*vdd*, *video*, *lamp*
	The enables of VDD's switch, the video transmitter and the inverter.

*power-good*
	Optional: a signal that is on while VDD itself is up. It adds T1 and T7, and
	stands in for *vdd* if that is not captured.

A channel that has a pin's name is that pin. Otherwise give *--channel*, such as
_vdd=D0_, _video=top.left.en_ or _lamp=port[3]_. If no name matches exactly,
case, spaces, hyphens and underscores are ignored.

High means on, unless the name is followed by _active-low_, as in
_--channel 'lamp=D2 active-low'_. The config's polarity is never used, because
the capture is meant to check it. For a line that is active-low in the config,
give _active-low_ or _active-high_, as the probed point really is.

_PIN_=_none_ leaves a pin's rules out. That is needed for a lamp that is not
captured, and for *vdd* and *video* unless the config has no such line. Without
a config, _video=none_ means a board that starts video by itself.

## Rules

The delays are those of *inverterd-panel*(5), or the config's where it makes
them longer. As in the daemon, T4 starts *t7* after *vdd* goes off, and video
must wait *t1* after *vdd* comes on, unless it follows power-good. With no video
line, T5 and T6 count from VDD, and T5 is longer by the most that T2 allows.

The lamp may be on only with video and VDD, and video only with VDD. The
exceptions in *inverterd*(8), such as a lost VDD, count as breaches here.

*ok*
	Within the limit by at least one sample.

*SHORT*, *LONG*, *BROKEN*
	A breach.

*UNSURE*
	Within a sample of the limit, as two edges in one sample are of a limit of
	0 ms. Or the answer depends on a pin that is not captured.

*not judged*
	The capture does not have the rule's pins, or its edges.

The sample rate comes from the comment that sigrok writes, or from
*--sample-rate*. With neither, the period is taken as the longest that divides
all the gaps between times, and at least 1 us. A shorter pulse may go unseen, and
no capture shows lamp current or duty.

## Result

*passed*
	There is no breach and no doubt, and each delay between the captured pins was
	seen to be kept at least once. The pins can show only a breach of T7.

*failed*
	There is a breach. The exit status is 1.

*inconclusive*
	A pin is missing, or is ever x or z; or a delay is *UNSURE*, or never seen.
	The exit status is 1, and standard error says what to change.

# SIMULATED EVENTS

Events add up and last until *none*. One that the wiring cannot detect raises no
fault.

*none*
	Remove them all. A latched fault still needs *clear-fault*.

*open-lamp*
	The lamp is dark and never strikes.

*lamp-out*
	The lamp goes out now, and 2 s after each later strike.

*overcurrent*
	The lamp draws too much current.

*vdd-loss*
	The panel's supply fails.

*bus-error*
	The inverter acknowledges nothing.

*stuck-bus*
	Each transfer times out after 1 s.

*slow-bus*
	Each transfer takes as long as it would at 100 kHz.

*no-device*
	The GPIO chip and any PWM chip or *output* are removed, and the lines fall to off.

*overheat*
	The panel is at 60 C instead of 25 C.

*sensor-failure*
	The sensors cannot be read.

*inverter-reset*
	The chip's registers return to their power-on values, once.

*reset-at-strike*
	They do so each time that the lamp lights.

*bus-error-when-lit*
	The inverter acknowledges nothing while the lamp is lit.

*ignored-writes*
	The inverter acknowledges writes, and does not take them.

*stuck-lines*
	Writes to the GPIO lines succeed, and do nothing.

*brown-out*
	The GPIO chip resets, once, and its lines fall to off.

*low-current*
	The card gives less than its rated current.

# METRICS

Every series has the label _display_. Names that end in _total_ are counters,
and the rest are gauges.

*inverterd\_display\_info*
	1, with the labels _panel_ and _inverter_.

*inverterd\_state*
	A series for each _state_ label; the present one is 1.

*inverterd\_fault*
	A series for each _fault_ label; the present one, if any, is 1.

*inverterd\_fault\_latched*
	1 while a fault waits for *clear-fault*.

*inverterd\_warnings*
	How many warnings *status* shows.

*inverterd\_brightness\_ratio*
	The level last asked for, 0-1.

*inverterd\_lamp\_duty\_ratio*
	The estimated burst duty, 0-1.

*inverterd\_lamp\_current\_amperes*
	The rms lamp current.

*inverterd\_lamp\_current\_measured*
	1 if a sensor gave that current, 0 if it is an estimate.

*inverterd\_temperature\_celsius*
	The panel's temperature. Absent without a reading.

*inverterd\_lamp\_alight\_seconds\_total*
	The lamp's time alight.

*inverterd\_lamp\_life\_used\_ratio*
	That time over the rated life. It can pass 1.

*inverterd\_lamp\_recent\_use\_ratio*
	The lamp's recent hours a day, over 24. Absent if they are not known.

*inverterd\_lamp\_life\_remaining\_seconds*
	Calendar time until the rated life is used at that rate; divide by 86400 for
	days. Absent if it is not known. See REMAINING LIFE in *inverterd*(8).

*inverterd\_lamp\_strikes\_total*
	Attempts to light the lamp.

*inverterd\_lamp\_failed\_strikes\_total*
	Attempts that failed.

*inverterd\_inverter\_corrections\_total*
	How often the inverter was put right. Not kept across restarts.

*inverterd\_timing\_overruns\_total*
	How often T2 or T3 may have been exceeded. Not kept across restarts.

*inverterd\_recovery\_strikes\_left*
	How many strikes the daemon may now make without a request, 0-5.

Once enabled, _inverterd-metrics.timer_ writes these every minute to
_/var/lib/prometheus/node-exporter/inverterd.prom_, for node\_exporter's textfile
collector. The file is removed when the daemon does not answer. For another
directory, override *WorkingDirectory=* and *ReadWritePaths=* in
_inverterd-metrics.service_. _/usr/share/doc/inverterd/alerts.yml_ has example
rules for faults, failed strikes, lamp wear, warnings and a missing daemon.

# JSON

Each result is one line. A display's fields are the properties of
*org.inverterd.Inverter1*(5) in lower case, with an underscore before each inner
capital: *CurrentMa* is *current\_ma*, and *T4MinMs* is *t4\_min\_ms*. An empty
string and an unknown number are null. Errors stay plain text.

- *status*: an object with the status properties, among them *name*, *panel*,
  *state*, *fault*, *brightness*, *code*, *duty\_percent*, *current\_ma*,
  *lamp\_hours* and *strikes*. *recent\_faults* is an array of objects with
  *time*, *fault* and *brightness*.
- *on*, *off*, *toggle*, *lamp*, *clear-fault*, *reset-lamp*, *simulate*: that
  object, read once the command has succeeded.
- *watch*: that object, for each change.
- *reload*: nothing.
- *version*: an object with *version*.
- *list*: an array of those objects.
- *limits*: an object with *name*, *panel* and the limit properties.
- *set-brightness*, *get-brightness*: an object with *brightness*.
- *trace*: an array of objects with *time\_us* (on the monotonic clock), *signal*
  and *value*.
- *panels*: an array of objects with *id*, *model*, *file*, *min\_current\_ma*,
  *max\_current\_ma*, *nits*, *lamp\_life\_hours*, *inverter* and *assumed*. These
  are the profile's own figures, before the built-in limits narrow them.
- *check-config*: an array of objects with *name*, *panel*, *settings*,
  *profile*, *min\_current\_ma*, *max\_current\_ma*, *min\_duty\_percent*,
  *max\_duty\_percent*, *floor\_code* and *ceiling\_code*. *settings* and *profile*
  map each key to its *value*, *file* and *line*; a default has a null *file*.
  *--probe* adds *probe*, which maps each probed key to its *status*, *device*,
  *holder*, *reading*, *value* (a sensor's, in C, mA or lux) and an array of
  *problems*.
- *check-capture*: an object with *result*, *file*, *panel*, *display*,
  *length\_ms*, *resolution\_ms*, *resolution\_guessed*, *daemon\_trace* (true for
  the output of *trace --vcd*) and three arrays. *channels* has *pin*, *name*,
  *active\_low* and *unknown\_ms*. *rules* has *rule*, *meaning*, *not\_judged*
  (the reason, or null) and the count *broken*; a delay adds the counts *unsure*,
  *ok* and *not\_seen\_whole*, and *min\_ms*, *max\_ms*, *shortest\_ms* and
  *longest\_ms*. *findings* has the first 50 breaches and the first 50 doubts, with
  *rule*, *verdict* (_short_, _long_, _broken_ or _unsure_), *start\_ms*,
  *length\_ms* and *at\_least* (its start or its end was not seen).
- *identify*: an object for each file, in order, with *file* and *panel* (null
  with no match). It then has either *error*, or *id*, *maker*, *model*,
  *reason*, *nearest*, *table* (_rising_, _falling_ or null) and *table\_codes*.
  Last come *connector* (null if the file names none) and *others*. The object
  describes the file's first EDID that matches a profile, or else its first good
  one. *others* is an array of the rest, with the same fields but *file* and
  *others*. *nearest* is null unless another revision of the model is listed.

# EXIT STATUS

*0*
	Done. *status* gives 0 for a display in fault too.

*1*
	Failed: no daemon or no such display, access denied, a fault, a request that
	was overridden, a bad config or EDID, a device that fails its probe, or no
	reply in five minutes. Standard error says why.
	*check-capture* gives 1 for a breach, and for an inconclusive capture.

*2*
	Wrong usage, including a value out of range.

# ENVIRONMENT

*DBUS\_SYSTEM\_BUS\_ADDRESS*, *DBUS\_SESSION\_BUS\_ADDRESS*
	The address of the system bus, and of the bus that *--user* selects.

*INVERTERD\_PANEL\_DIR*
	The default for *--panel-dir*.

*NO\_COLOR*, *TERM*
	On a terminal, *status* and *watch* colour the state and draw a brightness
	bar. The colour is left out if *NO\_COLOR* is not empty, or if *TERM* is
	unset or _dumb_.

# EXAMPLES

```
inverterctl set-brightness 5%- --fade 200
inverterctl set max --fade 1.5s -d all
inverterctl --display left lamp off
inverterctl status --json | jq .lamp_hours
inverterctl trace --vcd > sequence.vcd
inverterctl check-capture pins.vcd --channel vdd=D0 --channel video=D1 \\
    --channel 'lamp=D2 active-low'
xrandr --verbose | inverterctl identify -
sudo inverterctl check-config --probe - < new.conf
inverterctl check-config && sudo inverterctl reload
```

# SEE ALSO

*inverterd.conf*(5), *inverterd-panel*(5), *org.inverterd.Inverter1*(5),
*inverterd*(8)
