/** Whole numbers and semantic versions (https://semver.org). */
import type { Version } from './types.js';

const NUMBER = String.raw`(?:0|[1-9]\d*)`;
const LABEL = String.raw`(?:${NUMBER}|\d*[a-z-][\da-z-]*)`;
const SEMVER = new RegExp(
  String.raw`^(${NUMBER}(?:\.${NUMBER}){2})(?:-(${LABEL}(?:\.${LABEL})*))?(?:\+[\da-z-]+(?:\.[\da-z-]+)*)?$`,
  'i',
);

/** The version that a value stands for, if any. A whole number may be quoted. */
export function parseVersion(value: unknown): Version | undefined {
  if (typeof value === 'string' && SEMVER.test(value)) return value;
  const number = typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value;
  return typeof number === 'number' && Number.isSafeInteger(number) && number >= 0 ? number : undefined;
}

/** Negative when `a` is the older. The whole number n counts as n.0.0. */
export function compareVersions(a: Version, b: Version): number {
  if (typeof a === 'number' && typeof b === 'number') return a - b;
  const [, coreA = `${a}.0.0`, preA] = SEMVER.exec(String(a)) ?? [];
  const [, coreB = `${b}.0.0`, preB] = SEMVER.exec(String(b)) ?? [];
  // A prerelease comes before its release.
  return compareLabels(coreA, coreB) || (preA && preB ? compareLabels(preA, preB) : Number(!preA) - Number(!preB));
}

export const sameVersion = (a: Version, b: Version): boolean => compareVersions(a, b) === 0;

function compareLabels(a: string, b: string): number {
  const [left, right] = [a.split('.'), b.split('.')];
  const at = left.findIndex((label, index) => label !== right[index]);
  const [x, y] = [left[at], right[at]];
  if (x === undefined || y === undefined) return left.length - right.length;
  const [xIsNumber, yIsNumber] = [/^\d+$/.test(x), /^\d+$/.test(y)];
  if (xIsNumber && yIsNumber) return Number(BigInt(x) - BigInt(y));
  return Number(yIsNumber) - Number(xIsNumber) || (x < y ? -1 : 1);
}
