import { createLog } from '../../src/platform/log.ts';

export const quietLog = createLog({ level: process.env.TEST_LOG ?? 'silent', secrets: [] });
