/** The dates of YAML 1.1. One with no zone is in UTC. */
const TIMESTAMP =
  /^(\d{4})-(\d\d?)-(\d\d?)(?:([Tt]|[ \t]+)(\d\d?):(\d\d):(\d\d)(?:\.(\d*))?([ \t]*(?:Z|([-+])(\d\d?)(?::(\d\d))?))?)?$/;

const offsetOf = ([sign, hours = '0', minutes = '0']: (string | undefined)[]): number =>
  (sign === '-' ? -60_000 : 60_000) * (Number(hours) * 60 + Number(minutes));

/** Nothing for a day or an hour that does not exist. */
export function readTimestamp(text: string): Date | undefined {
  const match = TIMESTAMP.exec(text);
  if (!match || (!match[4] && text.length < 10)) return undefined;
  const [, year, month, day, , hour = '0', minute = '00', second = '00', fraction = ''] = match;
  const two = (digits = ''): string => digits.padStart(2, '0');
  const clock = `${year}-${two(month)}-${two(day)}T${two(hour)}:${minute}:${second}.${fraction.padEnd(3, '0').slice(0, 3)}Z`;
  const date = new Date(clock);
  return date.toJSON() === clock ? new Date(date.getTime() - offsetOf(match.slice(10))) : undefined;
}

export const dateText = (date: Date): string => date.toISOString().replace('.000', '');

/** With the separator and in the zone of the timestamp `like`, or as a day alone if that is one. */
export function spellTimestamp(date: Date, like: string): string {
  const match = TIMESTAMP.exec(like);
  const instant = readTimestamp(dateText(date));
  if (!match || !instant) return dateText(date);
  const [day, time] = dateText(new Date(instant.getTime() + offsetOf(match.slice(10))))
    .slice(0, -1)
    .split('T');
  if (match[4]) return day + match[4] + time + (match[9] ?? '');
  return time === '00:00:00' ? day! : dateText(date);
}
