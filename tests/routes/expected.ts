/** A redirect to the sign-in page. */
export const SIGN_IN = "sign in";

export type Expected = (number | typeof SIGN_IN)[];

export const everyone = (status: number): Expected => Array(5).fill(status);
export const members = (status: number): Expected => [401, status, status, 403, status];
export const memberPage = (status: number): Expected => [SIGN_IN, status, status, 403, status];
export const ADMINS: Expected = [401, 403, 403, 403, 200];
export const adminPage = (status: number): Expected => [SIGN_IN, 403, 403, 403, status];

export type Row = [route: string, expected: Expected, body?: object];
