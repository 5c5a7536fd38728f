import { z } from 'zod';
import { duration, type PathSchema } from '../values.ts';

export const folderConnection = (path: PathSchema) =>
  z.strictObject({
    type: z.literal('folder'),
    path,
    /** As a source: how long a file must stay unchanged before it counts as written. */
    settleFor: duration.optional(),
  });

export type FolderConnection = z.output<ReturnType<typeof folderConnection>>;
