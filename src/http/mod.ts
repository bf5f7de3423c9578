export function createHandler() {}
