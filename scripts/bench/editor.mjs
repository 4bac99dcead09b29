export const editor = () => {};
