import { cached } from '../util/collections';
import { angular } from './angular';
import type { Container, ContainerFamily } from './description';
import { inversify } from './inversify';
import { loopback } from './loopback';
import { midway } from './midway';
import { nest } from './nest';
import { tsed } from './tsed';
import { tsyringe } from './tsyringe';
import { typedi } from './typedi';

export const FAMILIES: readonly ContainerFamily[] = [
  nest,
  inversify,
  typedi,
  tsyringe,
  loopback,
  midway,
  tsed,
  angular,
];

/** The oldest and the newest description of each, to tell what any version might recognise. */
export const EVERY_VERSION: readonly Container[] = FAMILIES.flatMap((family) =>
  [0, Infinity].map((major) => family.describe({ major, minor: 0 })),
);

export const SUPPORTED_CONTAINERS: string[] = FAMILIES.map((family) => family.label);

export const familyOfPackage = cached((name: string): ContainerFamily | undefined =>
  FAMILIES.find((family) => family.packages.includes(name) || family.companions?.test(name)),
);

export function isContainerPackage(name: string): boolean {
  return familyOfPackage(name) !== undefined;
}
