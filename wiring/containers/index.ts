import { cached } from '../collections';
import { angular } from './angular';
import type { ContainerFamily } from './description';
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

export const SUPPORTED_CONTAINERS: string[] = FAMILIES.map((family) => family.label);

export const familyOfPackage = cached((name: string): ContainerFamily | undefined =>
  FAMILIES.find((family) => family.packages.includes(name) || family.companions?.test(name)),
);

export function isContainerPackage(name: string): boolean {
  return familyOfPackage(name) !== undefined;
}
