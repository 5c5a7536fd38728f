export const ROLES = ['intake', 'worker', 'web'] as const;

export type Role = (typeof ROLES)[number];
