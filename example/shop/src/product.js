import { GiftCard } from './gift-card.js';
import { format } from './prices.js';

export class Product {
  label() {
    return format(25);
  }
}

export const productOf = (kind) => (kind === 'gift card' ? new GiftCard() : new Product());
