// Chooses the description for the version that a project has.
import type { Version } from '../config/packages';
import type { Container, ContainerFamily } from './description';

/** The part of a version that a breaking change raises. */
function lineOf({ major, minor }: Version, isBefore1: boolean): number {
  if (!isBefore1) return major;
  return major === 0 ? minor : Infinity;
}

/** For a version that is older or newer than any described, the nearest one stands in. */
export function describeVersion(family: ContainerFamily, version: Version): Container {
  const isBefore1 = family.described[1].major === 0;
  const [line, oldest, newest] = [version, ...family.described].map((each) => lineOf(each, isBefore1));
  if (oldest <= line && line <= newest) return family.describe(version);
  const isOlder = line < oldest;
  const rest = isOlder ? 0 : Infinity;
  const [nearest, ...neighbours] = (isOlder ? [oldest, oldest + 1] : [newest, newest - 1])
    .filter((each) => oldest <= each && each <= newest)
    .map((each) =>
      family.describe(isBefore1 ? { major: 0, minor: each, patch: rest } : { major: each, minor: rest, patch: rest }),
    );
  const composer = neighbours.find((each) => each.composer?.onParameters === false)?.composer ?? nearest.composer;
  return { ...nearest, composer, standsIn: { version, isOlder, neighbours } };
}
