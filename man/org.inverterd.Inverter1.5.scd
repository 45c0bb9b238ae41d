org.inverterd.Inverter1(5)

# NAME

org.inverterd.Inverter1 - the D-Bus interface of inverterd

# DESCRIPTION

*inverterd*(8) owns the name *org.inverterd.Inverter1* on the system bus, or on
the user bus with *--user*. The bus does not activate it. Anyone may read the
properties and call *GetTrace*; *inverterd*(8) says who may call the rest.

Nits are always estimates, and so is current unless *CurrentMeasured* is true.

# OBJECTS

_/org/inverterd/Inverter1_
	Has *org.inverterd.Inverter1.Manager*, and
	*org.freedesktop.DBus.ObjectManager*, which lists the displays.

_/org/inverterd/Inverter1/display/NAME_
	Has *org.inverterd.Inverter1.Display*. A hyphen in _NAME_ is written \_2d.

_/org/inverterd/Inverter1/display/auto_
	The first display in the config. It is not listed, but it repeats that
	display's signals, so match on one path.

# MANAGER METHODS

*Reload*()
	Reread the config, and reply once it is in force; see *inverterd*(8). A
	display that is added, removed or rewired is announced with
	*InterfacesAdded* and *InterfacesRemoved*.

*TryConfig*(s _config_, s _display_)
	Reload from the text _config_ instead of the file, for as long as the caller
	stays on the bus. _display_ names the section that is on trial, and should be
	a name that the file does not use. Nothing is stored for that display. The
	caller may call again with another text. Meanwhile *Reload*, and a trial by
	anyone else, fail with *Busy*.

*EndTrial*()
	Power down the display on trial and go back to the file, as the caller's
	leaving does. Replies as *Reload* does, but a display whose devices are
	missing waits for them, as at a start. If the file is refused, the display on
	trial stays off until a reload succeeds.

# MANAGER PROPERTIES

All are constant.

*Version* (s)
	The daemon's version.

*ConfigFile* (s)
	The config's absolute path. Empty in a simulation without *--config*.

*PanelDir* (s)
	The first directory in which profiles are looked for.

*SimulatedPanel* (s)
	The _PANEL_ of *--simulate*. Empty on hardware.

# DISPLAY METHODS

The four methods that set a level return the level accepted, 0-100 in steps of
0.01. _fade\_ms_ is 0-3600000. With 0, the reply comes once the inverter has the
level, or at once if the lamp is off. With a fade it comes at once. Each ends a
*Dim* and any idleness, but none turns on a lamp that was turned off.

*SetBrightness*(d _percent_, u _fade\_ms_) -> d _accepted_
	Set the perceived lightness, 0-100. 0 is the dimmest permitted level, not
	off.

*StepBrightness*(d _delta_, u _fade\_ms_) -> d _accepted_
	Add _delta_ to *Brightness*, stopping at 0 and 100.

*SetLuminance*(d _nits_, u _fade\_ms_) -> d _accepted_
	Choose the code with the nearest estimated luminance. The range is *MinNits*
	to *MaxNits*, give or take 0.5.

*SetCurrent*(d _milliamps_, u _fade\_ms_) -> d _accepted_
	Choose the code with the nearest estimated rms current, even where a sensor
	is configured. The range runs between the estimates for the floor and the
	ceiling, and the error names it.

*Dim*(d _percent_, u _fade\_ms_) -> d _accepted_
	Put a ceiling of 0-100 over the level. *Brightness* does not change, nothing is
	stored, and the ambient curve learns nothing. It lasts until *Undim*, until a
	level is set, or until the daemon stops. Replies as *SetBrightness* does.

*Undim*() -> d _percent_
	Lift that ceiling at once, and return *Brightness*.

*ResetAmbient*()
	Set *AmbientShift* to 0. The level follows at the next reading.

*SetPower*(b _on_)
	Power up and light the lamp, or power down. Replies when that is reached. A
	request that fails still stands, and is met when the obstacle goes.

*TogglePower*()
	*SetPower*(false) if the last request was for a lit lamp, even one that a
	fault or the lid keeps dark. Otherwise *SetPower*(true).

*SetLamp*(b _on_)
	Switch the lamp and leave the panel powered. Replies as *SetPower* does.

*ClearFault*()
	Release a latched fault and refill the attempts. Replies at once.

*ResetLamp*()
	Zero *LampHours*, *Strikes* and *FailedStrikes*, and empty *RecentFaults*.

*Simulate*(s _event_)
	Inject an event into the simulated board; *inverterctl*(1) lists them.

*GetTrace*() -> a(tsu) _changes_
	The last 4096 output changes, oldest first, after the last older value of
	each signal. Each is a CLOCK\_MONOTONIC time in microseconds, a signal
	(*vdd*, *video*, *lamp* or *code*) and its value.

# DISPLAY SIGNALS

*BrightnessChanged*(d _percent_, s _cause_)
	A level was asked for, even the same one again. _percent_ is the target.
	_cause_ is *user* for a method call, or *key*, *backlight*, *led* or
	*ambient* for a desktop input. It is meant for on-screen displays. A write to
	the *backlight\_name* device is signalled only if it changes the level.

*PropertiesChanged* carries the new value of every property that changes. A
flood of brightness changes has both signals merged: after a burst of 50 there is
one each 20 ms, with the latest level and cause, so the final level always
arrives. Changes of *State* and *Fault* are never held back.

# STATUS PROPERTIES

All properties are read-only.

*Name* (s)
	The display's name.

*Panel* (s)
	The profile's id, or *auto* until the panel is identified.

*Model* (s)
	The profile's model name.

*Inverter* (s)
	The driver.

*Simulated* (b)
	Whether the board is simulated.

*OwnsVdd* (b)
	Whether *vdd\_gpio* is configured.

*OwnsVideo* (b)
	Whether *video\_gpio* is configured.

*CanDim* (b)
	False for an *on-off* card, whose *Brightness* is always 100.

*CanSwitch* (b)
	False for dim-only wiring, which cannot turn the lamp off.

*State* (s)
	*off*, *powering-up*, *striking*, *on*, *blanked*, *powering-down* or
	*fault*; see *inverterd*(8).

*Fault* (s)
	Empty, *strike-failure*, *lamp-out*, *overcurrent*, *vdd-lost*, *bus-error*,
	*temperature*, *wrong-inverter*, *unknown-panel*, *no-device* or
	*strike-limit*. It stays set during a retry, when *State* is no longer *fault*.

*FaultLatched* (b)
	Whether the daemon has stopped retrying, and waits for *ClearFault*.

*FaultCause* (s)++
*FaultRemedy* (s)++
*FaultRecovery* (s)
	Text for people to read, and empty with no fault: what is wrong, what to
	check, and what the daemon will do or waits for. The wording may change.

*Override* (s)
	What outranks the user's request: empty, *fault*, *shutdown*, *sleep*, *lid*,
	*screen-off*, *bl-power*, *unidentified*, *idle*, *stored-state* while
	*start* = *last* waits for the disk, or *vdd-off* when something else owns VDD
	and has turned it off.

*Brightness* (d)
	The level last asked for, in percent. During a fade, the target.

*OutputBrightness* (d)
	The level now, after the fade, any dimming and the temperature cap.

*DimBrightness* (d)
	The ceiling that *Dim* has set, or NaN.

*Idle* (s)
	*active*, *dimmed* or *off*. Empty without *idle\_dim* and *idle\_off*.

*IdleInhibited* (b)
	Whether a program holds an idle inhibitor of logind's.

*IdleBrightness* (d)
	The config's *idle\_brightness*.

*AmbientShift* (d)
	How far levels set by hand have moved the ambient curve, in percentage points.
	NaN without *ambient\_sensor*.

*Code* (u)
	The code in the inverter, as last read or written, or, while the lamp is
	dark, the one that it will get: a byte, 0-1000 for *pwm*, or up to 24 bits
	for *sysfs*.

*DutyPercent* (d)
	The nominal burst duty. 100 with amplitude dimming, 0 with the lamp off.

*CurrentMa* (d)
	The rms lamp current. The estimate uses the middle of *rated\_current*, and is
	0 with the lamp off. Signalled in steps of 0.01.

*CurrentMeasured* (b)
	Whether *CurrentMa* comes from a sensor.

*Nits* (d)
	The estimated luminance of a new, warm lamp. 0 with the lamp off.

*TemperatureC* (d)
	NaN without a reading, as while the display is off. Signalled in steps of 0.5.

*TemperatureAgeS* (d)++
*CurrentAgeS* (d)
	Seconds since the sensor's reading began, or NaN without one. Signalled in
	steps of 5.

*LampHours* (d)
	Time alight, kept across restarts. Signalled in steps of 0.01.

*LampLifeHours* (d)
	The profile's rated life.

*LampLifePercent* (d)
	*LampHours* as a share of that, which can pass 100. Signalled in steps of 0.01.

*LampHoursPerDay* (d)
	The lamp's recent hours a day, or NaN if they are not known. Signalled in
	steps of 0.1.

*LampLifeDaysLeft* (d)
	Whole days until the rated life is used at that rate, to three significant
	digits, or NaN if that is not known. See REMAINING LIFE in *inverterd*(8).

*Strikes* (t)
	How often the lamp has been enabled, kept across restarts.

*FailedStrikes* (t)
	How many of those did not light it.

*RecoveryStrikesLeft* (u)
	How many strikes, 0-5, the daemon may now make without a request; see
	*RECOVERY* in *inverterd*(8).

*RecentFaults* (a(tsd))
	The last 8 faults other than *no-device*, oldest first, kept across restarts.
	Each is a Unix time in seconds, the fault's name, and the output brightness
	then.

*Corrections* (u)
	How often the inverter was found reset or altered, and was put right.

*Overruns* (u)
	How often T2 or T3 may have been exceeded because the daemon ran late.

*Violations* (u)
	Breaches of the safety rules that the simulated board has seen. Always 0 on
	hardware.

*SimulatedMeanMa* (d)
	The mean lamp current on the simulated board, which stands for how bright it
	looks. NaN on hardware.

*ReadBack* (as)
	What was last read from the outputs, as _NAME_=_NUMBER_: any of *vdd*,
	*video* and *lamp*, where 1 is on, and *code*. One whose last read failed is
	left out.

*Unverified* (as)
	Those of the same four that this wiring cannot confirm.

*Unobserved* (as)
	What this wiring cannot detect at present: any of *strike-failure*,
	*lamp-out*, *overcurrent*, *vdd-lost*, *temperature* and *read-back*.

*Warnings* (as)
	Sentences for people to read, about missing devices, failed sensors and
	inputs, the temperature, a raised floor, lamp wear, the stored state and an
	EDID that contradicts the config.

# LIMIT PROPERTIES

A source is *envelope*, which means the built-in limit, or else
*amplitude dimming*, *profile* or *config*. A rule is
*min\_current*, *max\_current*, *min\_duty* or *max\_duty*, or for the ceiling
*duty\_table*.

*MinCurrentMa* (d)++
*MinCurrentSource* (s)
	The least permitted rms current, and its source.

*MaxCurrentMa* (d)++
*MaxCurrentSource* (s)
	The greatest permitted current, and its source.

*MinDutyPercent* (d)++
*MinDutySource* (s)
	The least permitted duty, and its source.

*MaxDutyPercent* (d)++
*MaxDutySource* (s)
	The greatest permitted duty, and its source.

*FloorCode* (u)++
*FloorRule* (s)
	The code at 0 %, and the rule that set it. A measured current can raise it.

*CeilingCode* (u)++
*CeilingRule* (s)
	The code at 100 %, and the rule that set it.

*MinNits* (d)++
*MaxNits* (d)
	The estimated luminance at those two codes.

*T1MaxMs* (d)
	VDD's longest rise time.

*T2MinMs* (d)++
*T2MaxMs* (d)
	The window from VDD on to video on.

*T2AfterRise* (b)
	Whether that window counts from the end of VDD's rise.

*T3MinMs* (d)++
*T3MaxMs* (d)
	The window from video off to VDD off. The maximum is NaN if there is none.

*T4MinMs* (d)++
*T4Source* (s)
	The least time that VDD stays off, and its source.

*T5MinMs* (d)++
*T5Source* (s)
	The least time from video on to lamp on, and its source.

*T6MinMs* (d)++
*T6Source* (s)
	The least time from lamp off to video off, and its source.

*T7MaxMs* (d)
	VDD's longest fall time.

*Assumed* (s)
	The profile's list of keys that its datasheet does not give.

# ERRORS

*org.inverterd.Inverter1.Error.Fault*
	A fault stopped the request; the message starts with its name. A level set
	during *bus-error* gets this error, and is kept for when the bus recovers.

*org.inverterd.Inverter1.Error.Overridden*
	A later call asked for another state, the display is stopping or being
	removed, the system is going to sleep, the lid is shut, the desktop has the
	screen off, or VDD is off and something else owns it.

*org.inverterd.Inverter1.Error.PanelOff*
	*SetLamp*(true) was called while the panel was asked to be off.

*org.inverterd.Inverter1.Error.Config*
	A reload failed, and the running config stays. The message lists the errors.

*org.inverterd.Inverter1.Error.Busy*
	A config is on trial; see *TryConfig*.

*org.inverterd.Inverter1.Error.NotSupported*
	A level was asked of a display without *CanDim*, or off of one without
	*CanSwitch*.

*org.inverterd.Inverter1.Error.NotSimulated*
	*Simulate* was called on a real display.

*org.freedesktop.DBus.Error.InvalidArgs*
	A number is out of range or not finite, or there is no such event.

*org.freedesktop.DBus.Error.AccessDenied*
	The caller may not do this.

*org.freedesktop.DBus.Error.LimitsExceeded*
	The connection already has 8192 calls waiting for the hardware, or 256
	waiting for authorisation.

*org.freedesktop.DBus.Error.UnknownObject*
	There is no such display.

# EXAMPLE

```
busctl call org.inverterd.Inverter1 \\
    /org/inverterd/Inverter1/display/auto \\
    org.inverterd.Inverter1.Display SetBrightness du 40 0
```

# SEE ALSO

*busctl*(1), *inverterctl*(1), *inverterd.conf*(5), *inverterd*(8)
