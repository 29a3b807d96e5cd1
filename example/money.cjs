const { symbol } = require('./currency.json');

exports.format = (cents) => `${symbol}${(cents / 100).toFixed(2)}`;
