// Cases for the rules that read registrations, which need more of each container's names in scope.
import * as cases from './cases';
import type { ContainerName } from './projects';

const REGISTERING_IMPORTS: Record<string, string> = {
  nest: "import { Controller, Global, UseGuards, forwardRef } from '@nestjs/common';",
  inversify: "import { ContainerModule, LazyServiceIdentifier } from 'inversify';",
  typedi: "import { InjectMany, Token } from 'typedi';",
  tsyringe: "import { Lifecycle, delay, registry, scoped, singleton } from 'tsyringe';",
  loopback: "import { Application, BindingKey, BindingScope, service } from '@loopback/core';",
  midway: "import { LazyInject, Scope, ScopeEnum, Singleton } from '@midwayjs/core';",
  tsed: "import { ProviderScope, Scope, injectable } from '@tsed/di';",
  angular: "import { Component, Directive, InjectionToken, SkipSelf, forwardRef } from '@angular/core';",
};

/** A file's text, with the container's names imported. */
export function source(container: ContainerName, code: string): string {
  return cases.withImports(container, `\n${REGISTERING_IMPORTS[container.replace(/\d+$/, '')]}\n${code}`);
}

export const valid: typeof cases.valid = (name, container, code, extras) =>
  cases.valid(name, container, source(container, code), extras);

export const invalid: typeof cases.invalid = (name, container, code, expected, extras) =>
  cases.invalid(name, container, source(container, code), expected, extras);

export const PUBLISHED = { manifest: { name: 'kit', private: false, main: 'dist/index.js' } };
