// Yarn's Plug'n'Play has no `node_modules`. A process that Yarn starts can ask where a package is, and read inside its archive.
import Module from 'node:module';
import path from 'node:path';
import { ancestorsOf } from '../source/paths';

interface PnpApi {
  findPackageLocator(location: string): object | null;
  getLocator(name: string, reference: unknown): object;
  getPackageInformation(locator: object): { packageLocation: string; packageDependencies: Map<string, unknown> };
}

const { findPnpApi } = Module as { findPnpApi?: (location: string) => PnpApi | null };

/** The copies of a package that the packages at and above a folder depend on, the nearest first. */
export function pluggedFolders(folder: string, name: string): string[] {
  const api = findPnpApi?.(folder + path.sep);
  if (!api) return [];
  return ancestorsOf(folder).flatMap((above) => {
    const owner = api.findPackageLocator(above + path.sep);
    const reference = owner && api.getPackageInformation(owner).packageDependencies.get(name);
    return reference ? [path.resolve(api.getPackageInformation(api.getLocator(name, reference)).packageLocation)] : [];
  });
}
