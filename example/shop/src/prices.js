export const format = (amount) => `${amount} EUR`;
export const halve = (amount) => amount / 2;
