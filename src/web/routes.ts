import type { FastifyInstance } from 'fastify';
import { signInRoutes } from './console/account/sign-in.ts';
import { healthRoutes } from './monitoring/health.ts';
import { metricsRoutes } from './monitoring/metrics.ts';

export const ROUTES: ((app: FastifyInstance) => void | Promise<void>)[] = [
  healthRoutes,
  metricsRoutes,
  signInRoutes,
];
