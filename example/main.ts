import './theme.css';
import { total } from './cart.js';
import type { Item } from './types.js';

const items: Item[] = [{ name: 'tea', cents: 450 }];
console.log(total(items));

export const checkOut = async () => (await import('./checkout.js')).pay(items);
