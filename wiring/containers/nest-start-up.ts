// What Nest and its packages set going once, at start-up, and only on a class that is not request-scoped.
import type { StartUpWork } from './description';

export function startUpWork(major: number): StartUpWork {
  return {
    hooks: ['onModuleInit', 'onApplicationBootstrap'],
    methods: { module: '@nestjs/schedule', names: ['Cron', 'Interval', 'Timeout'] },
    base: { module: '@nestjs/passport', names: ['PassportStrategy'] },
    // In the course of version 12, gateways learnt to be built for each client.
    gateway: major < 12 ? 'WebSocketGateway' : undefined,
  };
}
