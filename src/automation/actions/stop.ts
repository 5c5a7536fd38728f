import { z } from 'zod';
import { defineAction } from '../action.ts';
import { Halt } from '../halt.ts';

const stop = (name: string, ends: Halt['ends']) =>
  defineAction({
    name,
    settings: z.strictObject({}),
    run() {
      throw new Halt(ends);
    },
  });

export const stopRule = stop('stop-rule', 'rule');
export const stopMessage = stop('stop-message', 'run');
