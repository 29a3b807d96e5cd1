import { format } from './money.cjs';
import type { Item } from './types.js';

export const total = (items: Item[]) => format(items.reduce((sum, item) => sum + item.cents, 0));
