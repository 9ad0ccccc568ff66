import { recall, remember, transport } from "../community/client.ts";

/** Browsers withhold cookies from another site, so there the page itself keeps the token. */
export function switchToBearerTokens(base: string): void {
  const token = kept(`token:${base}`);
  const guestKey = kept(`guest-key:${base}`);

  transport.hasSession = () => !!token.value;
  transport.fetch = async (url, init) => {
    const headers = new Headers(init.headers);
    if (token.value) headers.set("Authorization", `Bearer ${token.value}`);
    if (guestKey.value) headers.set("X-Guest-Key", guestKey.value);
    const response = await fetch(url, { ...init, headers, credentials: "omit" });

    const answer = await response.clone().json();
    const left = response.ok && /\/auth\/(logout|account)$/.test(url);
    if (left || answer.code === "sign_in_required") token.set(undefined);
    if (answer.token) token.set(answer.token);
    if (answer.guest_key) guestKey.set(answer.guest_key);
    return response;
  };
}

/** A stored value that lasts as long as the page even where storage is blocked. */
function kept(key: string): { value?: string; set(value?: string): void } {
  return {
    value: recall(key),
    set(value): void {
      this.value = value;
      remember(key, value);
    },
  };
}
