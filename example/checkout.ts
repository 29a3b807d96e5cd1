import { total } from './cart.js';
import type { Item } from './types.js';

export const pay = (items: Item[]) => `Paid ${total(items)}`;
