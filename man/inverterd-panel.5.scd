inverterd-panel(5)

# NAME

inverterd-panel - the limits and timing of one LCD panel

# SYNOPSIS

_/etc/inverterd/panels/ID.conf_++
_/usr/share/inverterd/panels/ID.conf_

# DESCRIPTION

A profile holds the figures from a panel's datasheet. *panel* = _ID_ in
*inverterd.conf*(5) selects it, and that page gives the syntax. _ID_ ignores
case. The first of these directories that has the file wins:

. the one given by *--panel-dir*, or else by *INVERTERD\_PANEL\_DIR*
. _/etc/inverterd/panels_
. _/usr/share/inverterd/panels_

For a panel that has no profile, *inverterctl setup* asks for the datasheet's
figures and writes one. To write it yourself, start from *EXAMPLE*, and replace
every figure with your panel's.

A profile cannot widen the built-in limits of 2-6.5 mA and 15 % duty: a wider
figure is accepted, and they apply. *inverterctl panels* reads every profile
and reports its mistakes.

# THE [panel] SECTION

Keys are required unless marked optional.

*model* = _TEXT_
	The name to show, up to 95 bytes. It may hold an inch mark: _LG 14.1" XGA_.

*lamp\_current* = _RANGE_
	The permitted rms current: two different values within 0.5-30 mA.

*min\_duty* = _PERCENT_
	Optional. The least burst duty, 0-100 %.

*luminance* = _NITS_
	10-5000 nits. Every figure in nits is an estimate scaled from this by the
	mean lamp current, unless the EDID has a brightness table.

*luminance\_current* = _CURRENT_
	Optional. The lamp current at which *luminance* is rated. Default 6 mA.

*lamp\_life* = _HOURS_
	The rated life, 1000-500000 h, against which lamp hours are shown.

*temperature* = _RANGE_
	The operating range: at least 10 C wide, within -60 to 125 C. It is enforced
	only with a *temperature\_sensor*.

*lamp\_frequency* = _RANGE_
	Optional, for information only. Within 10-200 kHz.

*ignition\_voltage* = _VOLTAGE_
	Optional, for information only. 100-5000 V rms, at 0 C.

*lamp\_voltage* = _VOLTAGE_
	Optional, for information only. 100-5000 V rms.

*on\_off\_cycles* = _NUMBER_
	Optional, for information only. The cycles of the datasheet's on/off test,
	1000-900000.

*assumed* = _KEY_, ...
	Optional. The keys, of either section, whose values the datasheet lacks.
	*inverterctl limits* shows them.

## Identification

These keys are optional. *panel* = *auto* and *inverterctl identify* choose a
profile if every one that it gives matches the EDID, and no other profile
matches too. Different panels share an id, so an id alone is refused.

*edid\_id* = _ID_
	The vendor and product code, such as _LEN 4020_. Needs *edid\_text*.

*edid\_text* = _TEXT_
	The whole of one text or name descriptor, up to 13 bytes, ignoring case.
	Needs *edid\_id*.

*edid\_maker\_id* = _ID_
	The real maker and product, from the descriptor that Lenovo adds, such as
	_AUO 9541_.

## Power sequence

*t1* = _TIME_
	VDD's longest rise time, 0-100 ms. Video waits this long after VDD is
	switched on, and for power-good if that is wired.

*t2* = _RANGE_
	VDD on to video on, within 0-2 s. It must be at least *t1* + 10 ms wide.

*t2\_after\_rise* = *on*|*off*
	Optional. With *on*, *t2* counts from the end of VDD's rise, and need be only
	10 ms wide. Video then follows *vdd\_sense\_gpio* at once. Without that line
	it waits for *t1*, so a quick rise can make it late.

*t3* = _RANGE_
	Video off to VDD off. It must start within 2 s and be at least 10 ms wide.
	_0+ ms_ has no upper limit.

*t4* = _TIME_
	The least time that VDD stays off, 0-10 s.

*t5* = _TIME_
	The least time from video on to lamp on, 0-10 s.

*t6* = _TIME_
	The least time from lamp off to video off, 0-2 s.

*t7* = _TIME_
	VDD's longest fall time, 0-1 s. T4 starts when it has passed.

# THE [inverter] SECTION

This optional section describes a card that comes with the panel. It takes
these keys of *inverterd.conf*(5): *inverter*, *rated\_current*, *polarity*,
*duty\_table*, *i2c\_command*, *resolution*, *readback*, *pwm\_frequency*,
*pwm\_filtered*, *code\_range*, *off\_code*, *dimming*, *pwm\_mode*,
*zero\_current* and *dimmed\_current*. The config overrides each one. If the config
names another *inverter*, the whole section is ignored.

# SHIPPED PROFILES

*auo-b141ew02-v4*
	The datasheet's 7 mA is capped at 6.5 mA. T6 is 200 ms, as its note advises,
	although its table allows 0.

*auo-b141ew03-vb*
	220 nits, although the datasheet's backlight table says 200.

*auo-b141xg09-v2*
	With its own *smbus-byte* card, whose command, resolution and lack of
	read-back are assumed, as are the delays and the lamp life. Its datasheet
	gives no EDID, so it must be chosen by name.

*auo-b141xg09-v4*
	The lamp needs at least 3 mA. The delays are assumed.

*auo-b141xg09-v5*
	T6 is 0.

*generic-ccfl*
	The strictest figures of the five AUO panels, all assumed. It is no safe default, since
	it would overdrive the LQ057Q3DC02: check each figure against your panel's
	datasheet. No EDID selects it.

*sharp-lq057q3dc02*
	The lamp takes only 4.5-5.5 mA, which leaves little room to dim. T4 to T7
	and the least duty are assumed.

*sharp-lq104v1dg51*
	Its 7 mA is capped at 6.5 mA. T2 is shorter than VDD's rise may be, so wire
	*vdd\_sense\_gpio*. T5 to T7 and the least duty are assumed.

The AUO datasheets' sequence figure was not available. The meanings of T2 to T6
are inferred from Intel's LVDS documentation, whose limits match.

# EXAMPLE

```
[panel]
model = Example 14.1-inch panel
lamp_current = 3.0-6.5 mA
luminance = 200 nits
lamp_life = 10000 h
temperature = 0-50 C
t1 = 10 ms
t2 = 0-50 ms
t3 = 0+ ms
t4 = 400 ms
t5 = 200 ms
t6 = 200 ms
t7 = 10 ms
assumed = lamp_life
```

# SEE ALSO

*inverterctl*(1), *inverterd.conf*(5), *inverterd*(8)
