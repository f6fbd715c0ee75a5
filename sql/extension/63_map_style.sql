
-- The map, part 4: its style sheet.

CREATE FUNCTION @extschema@._papecp_map_style() RETURNS text
LANGUAGE sql IMMUTABLE PARALLEL SAFE
AS $function$ SELECT $css$
:root { --ink: #17222e; --soft: #5d6a78; --rule: #dfe3e7; --land: #f8f7f3; --alert: #c8102e }
.c0 { --c: #7a5230 } .c1 { --c: #1668b8 } .c2 { --c: #e06c00 } .c3 { --c: #14864d }
.c4 { --c: #8a3fc0 } .c5 { --c: #0a93a6 } .c6 { --c: #d1367f } .c7 { --c: #748a0b }
.c8 { --c: #3b3fa6 } .c9 { --c: #b98500 } .c10 { --c: #4c6878 } .c11 { --c: #b5402a }

* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact }
body { margin: 0; color: var(--ink); background: #fff; font: 13px/1.4 system-ui, sans-serif }
a { color: inherit }
header { grid-column: 1 / -1; display: flex; flex-wrap: wrap; gap: 10px 32px; align-items: center;
  justify-content: space-between; padding: 14px 22px; color: #fff; background: var(--ink) }
h1 { margin: 0; font-size: 22px; line-height: 1.25; overflow-wrap: anywhere }
header p { margin: 2px 0 0 }
header p, dt, small { color: #aebbc8 }
dl { display: flex; flex-wrap: wrap; gap: 8px 30px; margin: 0 }
dt, h2, th { font-size: 10px; font-weight: 600; letter-spacing: .06em; text-transform: uppercase }
dd { margin: 0; font-size: 21px; font-weight: 600; line-height: 1.25 }
small { display: block; font-size: 11px; font-weight: 400 }

main { display: grid; gap: 1px; background: var(--land) }
main > p { margin: auto; padding: 40px; color: var(--soft) }
figure { position: relative; margin: 0; outline: 1px solid var(--rule); break-inside: avoid }
figcaption { position: absolute; top: 12px; left: 14px; padding: 3px 10px; border-radius: 4px;
  background: #fff; border: 1px solid var(--rule) }
figure nav { position: absolute; top: 12px; right: 14px; display: flex; gap: 4px }
nav button { min-width: 28px; height: 28px; border: 1px solid var(--rule); border-radius: 4px;
  color: inherit; background: #fff; font: inherit; cursor: pointer }
svg { display: block; width: 100%; height: 100%; cursor: grab; user-select: none }
svg text { font-size: 13px; fill: var(--soft); text-anchor: middle }
.marker { transform: scale(var(--marker, 1)) }
.route path, .ring { fill: none; vector-effect: non-scaling-stroke; stroke-linecap: round;
  stroke-linejoin: round }
.ring { stroke: #dcdbd3 }
.range text { fill: #8b8b82; font-size: 11px; stroke: var(--land); stroke-width: 4; paint-order: stroke }
.route { stroke: var(--c); cursor: pointer }
.route .wedge { fill: var(--c); fill-opacity: .04; stroke-opacity: .16; pointer-events: none }
.legs { stroke-opacity: .55; stroke-dasharray: 2 4 }
.tour { stroke-width: 1.9 }
.stops { stroke-width: 7 }
.dense .wedge { fill-opacity: 0; stroke-opacity: .05; stroke-width: .6 }
.dense .legs { stroke-opacity: 0; pointer-events: none }
.dense .tour { stroke-width: .8; stroke-opacity: .5 }
.dense .stops { stroke-width: 3.4 }
.choosing .route { stroke: #c3c7ca }
.choosing .wedge { visibility: hidden }
.choosing .route:is(.chosen, .pointed) { stroke: var(--c) }
.route:is(.chosen, .pointed) .wedge { visibility: visible; fill-opacity: .12; stroke-opacity: .6 }
.route:is(.chosen, .pointed) .legs { stroke-opacity: 1; stroke-width: 1.5; stroke-dasharray: 3 5 }
.route:is(.chosen, .pointed) .tour { stroke-opacity: 1; stroke-width: 2.8 }
.flag { cursor: pointer }
.flag rect { fill: var(--c); stroke: #fff }
.flag text { fill: #fff; font-size: 11px; font-weight: 700 }
.choosing .flag { display: none }
.numbers { pointer-events: none }
.numbers circle { fill: var(--c); stroke: #fff; stroke-width: 1.5 }
.numbers text { fill: #fff; font-size: 10px; font-weight: 700 }
.depot path { fill: var(--ink); stroke: #fff; stroke-width: 2; stroke-linejoin: round }
.unassigned { fill: #fff; stroke: var(--alert); stroke-width: 2 }
.scale path { fill: none; stroke: var(--ink); stroke-width: 2 }
.scale text { fill: var(--ink); text-anchor: start }
.north path { fill: var(--ink) }

aside { padding: 0 18px 18px }
h2 { margin: 16px 0 4px; font-size: 12px }
#unassigned { color: var(--alert) }
ul { margin: 0; padding-left: 18px; white-space: pre-line }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums }
th { color: var(--soft); text-align: left; letter-spacing: .02em }
thead th { position: sticky; top: 0; background: #fff; box-shadow: 0 1px var(--rule) }
th, td { padding: 5px 6px }
td { border-top: 1px solid var(--rule); overflow-wrap: anywhere }
.n { text-align: right; white-space: nowrap }
.routes > tbody { scroll-margin: 30px }
.summary { cursor: pointer }
.summary button { min-width: 30px; padding: 1px 6px; border: 0; border-radius: 10px; color: #fff;
  background: var(--c); font: inherit; font-weight: 700; cursor: pointer }
.summary i { display: block; height: 3px; border-radius: 2px;
  background: linear-gradient(90deg, var(--c) var(--full), var(--rule) 0) }
tbody:is(.chosen, .pointed) { background: #f2f5f8 }
.details { display: none; font-size: 12px }
.chosen .details { display: table-row }
.details > td { border: 0; padding: 0 0 10px 36px }
.details p { margin: 0 6px; color: var(--soft) }
.details table td { padding: 3px 6px }
footer { margin-top: 16px; color: var(--soft); font-size: 11px }

@media screen and (min-width: 1000px) {
  body { display: grid; height: 100vh; grid-template: auto minmax(0, 1fr) / minmax(0, 1fr) 540px }
  main { grid-auto-rows: minmax(88%, 1fr); overflow: auto }
  svg { position: absolute }
  aside { overflow: auto; border-left: 1px solid var(--rule) }
}
@media screen and (max-width: 520px) {
  aside { padding: 0 6px 18px; font-size: 12px; overflow-x: auto }
  .routes > thead th:nth-child(3), .summary td:nth-child(3) { display: none }
}
@page { margin: 12mm }
@media print {
  body { font-size: 11px }
  header { padding: 0 0 10px; color: var(--ink); background: none }
  header p, dt, small { color: var(--soft) }
  dd { font-size: 17px }
  main { display: block; --land: #fff }
  figure { outline: 0; border: 1px solid var(--rule); margin-bottom: 8px }
  figure nav { display: none }
  svg { height: auto; max-height: 70vh }
  aside { padding: 0 }
  h2 { break-after: avoid }
  thead th { position: static }
  th, td { padding: 3px 6px }
  tr:not(.details) { break-inside: avoid }
  .choosing .routes > tbody:not(.chosen) { display: none }
}
$css$ $function$;

COMMENT ON FUNCTION @extschema@._papecp_map_style IS 'internal: the style sheet of the map';
