import { z } from 'zod';
import type { PathSchema } from '../values.ts';

export const folderConnection = (path: PathSchema) => z.strictObject({ type: z.literal('folder'), path });

export type FolderConnection = z.output<ReturnType<typeof folderConnection>>;
