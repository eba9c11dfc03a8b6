// The releases that the programs run on. Several versions of one package cannot share a node_modules with their peers.
import fs from 'node:fs';
import path from 'node:path';

const nest = (common, core) => ({ '@nestjs/common': common, '@nestjs/core': core, rxjs: '7.8.2' });

const PACKAGES = {
  nest7: { ...nest('7.6.18', '7.6.18'), rxjs: '6.6.7' },
  nest8: nest('8.4.7', '8.4.7'),
  nest9: nest('9.4.3', '9.4.3'),
  nest10: nest('10.4.22', '10.4.22'),
  nest11: nest('11.2.14', '11.2.14'),
  // With the packages that the examples of advice need.
  'nest11.2': {
    ...nest('11.2.14', '11.2.14'),
    '@nestjs/jwt': '11.0.0',
    '@nestjs/schedule': '6.1.3',
    '@nestjs/passport': '11.0.5',
    passport: '0.7.0',
  },
  'nest11.1': { ...nest('11.1.6', '11.1.6'), '@nestjs/config': '4.0.4', '@nestjs/jwt': '11.0.2' },
  nest12: nest('12.7.2', '12.7.0'),
  'inversify5.0': { inversify: '5.0.1' },
  inversify5: { inversify: '5.1.1' },
  'inversify6.0': { inversify: '6.0.1' },
  inversify6: { inversify: '6.2.2' },
  inversify7: { inversify: '7.11.0' },
  inversify8: { inversify: '8.3.0' },
  'typedi0.8': { typedi: '0.8.0' },
  typedi: { typedi: '0.10.0' },
  tsyringe: { tsyringe: '4.10.0' },
  loopback: { '@loopback/core': '7.0.15', '@loopback/context': '8.0.15', '@loopback/repository': '8.0.15' },
  midway3: { '@midwayjs/core': '3.20.24' },
  midway4: { '@midwayjs/core': '4.0.0' },
  tsed7: { '@tsed/di': '7.87.9', '@tsed/core': '7.87.9', '@tsed/schema': '7.87.9', '@tsed/logger': '6.7.8' },
  tsed: { '@tsed/di': '8.38.8', '@tsed/core': '8.38.8', '@tsed/hooks': '8.38.8', '@tsed/logger': '8.0.5' },
  angular: { '@angular/core': '21.2.28', '@angular/compiler': '21.2.28', rxjs: '7.8.2' },
  angular22: { '@angular/core': '22.3.4', '@angular/compiler': '22.3.4', '@angular/common': '22.3.4', rxjs: '7.8.2' },
};

/** Nest with the packages whose modules are described, and what those need in order to load. */
export const WITH_MODULES = {
  ...PACKAGES.nest11,
  'reflect-metadata': '0.2.2',
  '@mikro-orm/core': '6.6.19',
  '@mikro-orm/nestjs': '6.1.2',
  '@mikro-orm/postgresql': '6.6.17',
  '@nestjs/axios': '4.0.1',
  '@nestjs/bull': '11.0.5',
  '@nestjs/bullmq': '11.0.5',
  '@nestjs/cache-manager': '3.1.3',
  '@nestjs/config': '4.0.4',
  '@nestjs/cqrs': '11.0.3',
  '@nestjs/event-emitter': '3.1.0',
  '@nestjs/jwt': '11.0.2',
  '@nestjs/microservices': '11.2.12',
  '@nestjs/mongoose': '11.0.4',
  '@nestjs/passport': '11.0.5',
  '@nestjs/schedule': '6.1.3',
  '@nestjs/sequelize': '11.0.1',
  '@nestjs/terminus': '11.1.1',
  '@nestjs/throttler': '6.8.0',
  '@nestjs/typeorm': '11.0.3',
  axios: '1.22.0',
  bull: '4.16.5',
  bullmq: '5.81.6',
  'cache-manager': '6.4.3',
  keyv: '5.6.0',
  mongoose: '8.24.15',
  passport: '0.7.0',
  sequelize: '6.37.8',
  'sequelize-typescript': '2.1.6',
  'sql.js': '1.17.0',
  typeorm: '0.3.31',
};

/** Packages that only a few tests load, each beside its container. */
export const WITH_HELPERS = {
  ...PACKAGES.nest11,
  ...PACKAGES.inversify6,
  'reflect-metadata': '0.2.2',
  '@nestjs/testing': '11.2.14',
  'inversify-binding-decorators': '4.0.0',
};

export const CONTAINERS = Object.keys(PACKAGES);
export const NEST = ['nest10', 'nest11', 'nest12'];
export const INVERSIFY = ['inversify6', 'inversify7', 'inversify8'];
export const MODERN_INVERSIFY = ['inversify7', 'inversify8'];

export const familyOf = (container) => container.replace(/[\d.]+$/, '');

export const dependenciesOf = (container) => ({ ...PACKAGES[container], 'reflect-metadata': '0.2.2' });

/** Node and TypeScript know a module by its real path, and a work tree's node_modules may be a link. */
export const INSTALLS = fs.realpathSync(path.resolve(import.meta.dirname, '../../node_modules'));

export const installFolder = (container) => path.join(INSTALLS, '.cache/di-migrate-containers', container);
