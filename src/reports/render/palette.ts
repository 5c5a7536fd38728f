/** The greys of the stock mail layout, and the bars' colour where the brand has none. */
export const PALETTE = { ink: '#1f2933', quiet: '#52606d', rule: '#e4e7eb', tint: '#f5f7fa', bar: '#2f6fb3' };
