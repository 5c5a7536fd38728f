export const RELATIVE_PERIODS = [
  'yesterday',
  'last_7_days',
  'last_14_days',
  'last_30_days',
  'last_90_days',
  'last_6_months',
  'last_week',
  'current_week',
  'previous_month',
  'current_month',
  'last_quarter',
  'current_quarter',
  'previous_year',
  'current_year',
] as const;

export type RelativePeriod = (typeof RELATIVE_PERIODS)[number];
