export const banner = 'Summer sale';
