/** Timestamps and durations, to the nanosecond. Nothing here reads the clock or the time zone of the machine. */
import { Duration, MILLISECOND, SECOND, Timestamp, fail } from './values.js';

const [MINUTE, HOUR] = [60n * SECOND, 3600n * SECOND];
const UNITS: Record<string, bigint> = {
  ns: 1n,
  us: 1000n,
  µs: 1000n,
  μs: 1000n,
  ms: MILLISECOND,
  s: SECOND,
  m: MINUTE,
  h: HOUR,
};
const MILLISECONDS_A_DAY = 86_400_000;

/** As Go reads one: `1h30m`, `-1.5s` or `0`. */
export function parseDuration(text: string): Duration {
  const body = text.replace(/^[-+]/, '');
  const parts = [...body.matchAll(/(?=\.?\d)(\d*)(?:\.(\d*))?(ns|[uµμ]s|ms|s|m|h)/gy)];
  if (body !== '0' && (!body || parts.map(([part]) => part).join('') !== body))
    fail(`${JSON.stringify(text)} is not a duration, such as "1h30m"`);
  let total = 0n;
  for (const [, whole = '', fraction = '', unit = ''] of parts)
    total += (BigInt(whole + fraction) * UNITS[unit]!) / 10n ** BigInt(fraction.length);
  return new Duration(text.startsWith('-') ? -total : total);
}

/** RFC 3339. */
export function parseTimestamp(text: string): Timestamp {
  const [, local, fraction = '', zone = ''] =
    /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(?:\.(\d+))?(Z|[-+]\d\d:\d\d)$/.exec(text) ?? [];
  const date = new Date(`${local}Z`);
  const offset = zone === 'Z' ? 0 : fixedOffset(zone);
  // JavaScript takes February 30 for a day in March.
  if (Number.isNaN(date.getTime()) || !date.toISOString().startsWith(local!) || offset === undefined)
    fail(`${JSON.stringify(text)} is not a timestamp, such as "2024-12-31T23:59:00Z"`);
  return new Timestamp(BigInt(date.getTime() - offset) * MILLISECOND + BigInt(fraction.padEnd(9, '0').slice(0, 9)));
}

/** How many whole `unit`s, rounded towards the past. */
export const wholeUnits = ({ value }: Timestamp, unit: bigint): bigint => value / unit - (value % unit < 0n ? 1n : 0n);

const fractionOf = (nanoseconds: bigint): string => `.${String(nanoseconds).padStart(9, '0')}`.replace(/\.?0*$/, '');

export function showDuration({ value }: Duration): string {
  const length = value < 0n ? -value : value;
  return `${value < 0n ? '-' : ''}${length / SECOND}${fractionOf(length % SECOND)}s`;
}

export function showTimestamp(time: Timestamp): string {
  const seconds = wholeUnits(time, SECOND);
  return `${new Date(Number(seconds) * 1000).toISOString().slice(0, 19)}${fractionOf(time.value - seconds * SECOND)}Z`;
}

/** `+02:00` in milliseconds. */
function fixedOffset(zone: string): number | undefined {
  const [, sign, hours, minutes, seconds = 0] = /^([-+]?)([01]?\d|2[0-3]):([0-5]\d)(?::(\d\d))?$/.exec(zone) ?? [];
  if (!hours) return undefined;
  return (sign === '-' ? -1000 : 1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
}

function namedOffset(timeZone: string, moment: number): number {
  try {
    const shown = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' }).format(moment);
    return fixedOffset(shown.replace(/.*GMT/, '')) ?? 0;
  } catch {
    return fail(`there is no time zone ${JSON.stringify(timeZone)}`);
  }
}

/** `read` gets a date whose UTC fields are what a clock in the zone shows. */
const partOfDate =
  (read: (date: Date) => number) =>
  (time: Timestamp, zone = '00:00'): bigint => {
    const moment = Number(wholeUnits(time, MILLISECOND));
    return BigInt(read(new Date(moment + (fixedOffset(zone) ?? namedOffset(zone, moment)))));
  };

/** Of a duration it gives the whole length in `unit`, as cel-go does. */
const partOfTime = (unit: bigint, read: (date: Date) => number) => (time: Timestamp | Duration, zone?: string) =>
  time instanceof Duration ? time.value / unit : partOfDate(read)(time, zone);

export const TIME_FUNCTIONS = {
  '.getFullYear': partOfDate((date) => date.getUTCFullYear()),
  '.getMonth': partOfDate((date) => date.getUTCMonth()),
  '.getDate': partOfDate((date) => date.getUTCDate()),
  '.getDayOfMonth': partOfDate((date) => date.getUTCDate() - 1),
  '.getDayOfWeek': partOfDate((date) => date.getUTCDay()),
  '.getDayOfYear': partOfDate((date) => (date.getTime() - new Date(date).setUTCMonth(0, 1)) / MILLISECONDS_A_DAY),
  '.getHours': partOfTime(HOUR, (date) => date.getUTCHours()),
  '.getMinutes': partOfTime(MINUTE, (date) => date.getUTCMinutes()),
  '.getSeconds': partOfTime(SECOND, (date) => date.getUTCSeconds()),
  '.getMilliseconds': partOfTime(MILLISECOND, (date) => date.getUTCMilliseconds()),
};
