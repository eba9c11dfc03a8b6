// A program on disk, beside its container's packages.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { planMigration } from '../../codemods/plan';
import { DEFAULT_TRANSFORMS } from '../../codemods/refactorings';
import { Model, openProject } from '../../wiring/model/model';
import { installFolder } from './containers';
import { isSource } from './sources';

export class Workspace {
  private readonly parent = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'di-migrate-')));
  readonly root = path.join(this.parent, 'app');
  readonly files = {};

  /** `links` maps a package name to the folder that a package manager would link it to. */
  constructor(container, files, links = {}) {
    this.write(files);
    fs.symlinkSync(
      path.join(installFolder(container), 'node_modules'),
      path.join(this.parent, 'node_modules'),
      'junction',
    );
    for (const [name, folder] of Object.entries(links)) {
      const link = this.pathOf(`node_modules/${name}`);
      fs.mkdirSync(path.dirname(link), { recursive: true });
      fs.symlinkSync(this.pathOf(folder), link, 'junction');
    }
  }

  pathOf(file) {
    return path.join(this.root, file);
  }

  relative(file) {
    return path.relative(this.root, file).replaceAll(path.sep, '/');
  }

  sources() {
    return Object.keys(this.files).filter(isSource);
  }

  write(files) {
    for (const [file, text] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(this.pathOf(file)), { recursive: true });
      fs.writeFileSync(this.pathOf(file), text);
      this.files[file] = text;
    }
  }

  /** `paths` are prefixes of the files that may be written. */
  plan({ paths = [''], ...options } = {}) {
    return planMigration(new Model(openProject(this.root)), {
      transforms: DEFAULT_TRANSFORMS,
      style: 'property',
      maxDependencies: 4,
      inScope: (file) => paths.some((prefix) => this.relative(file).startsWith(prefix)),
      ...options,
    });
  }

  apply(plan) {
    for (const { file, after } of plan.files) {
      const name = this.relative(file);
      this.write({ [name]: /^\uFEFF?/.exec(this.files[name])[0] + after });
    }
  }

  remove() {
    fs.rmSync(this.parent, { recursive: true, force: true });
  }
}
