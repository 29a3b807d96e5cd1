import { productOf } from './product.js';

console.log(productOf('gift card').label());
