import type { JSX } from "preact";
import type { LoginStrings } from "../strings/account.ts";
import { Field, Form, Password } from "./fields.tsx";
import type { FormState } from "./form-state.ts";

/** Each is also the name of its server page and of its API route. */
export type SignInMode = "login" | "register" | "forgot";

interface Props {
  base: string;
  t: LoginStrings;
  mode: SignInMode;
  form: FormState;
  /** Where the reader goes afterwards. */
  next?: string;
  /** Without it the links lead to the server's pages. */
  onMode?: (mode: SignInMode) => void;
}

/** Signing in, registering and asking for a reset link. */
export function SignInForms({ base, t, mode, form, next, onMode }: Props): JSX.Element {
  const address = (to: SignInMode): string =>
    `${base}_/${to}${next ? `?next=${encodeURIComponent(next)}` : ""}`;
  const link = (to: SignInMode): JSX.Element => (
    <a
      href={address(to)}
      aria-current={to === mode}
      onClick={onMode && ((event) => {
        event.preventDefault();
        onMode(to);
      })}
    >
      {t[to]}
    </a>
  );
  const field = { form, required: true };
  const submit = { login: t.login, register: t.createAccount, forgot: t.sendLink }[mode];
  return (
    <div class="nb-panel">
      <p class="nb-tabs">{link("login")}{link("register")}</p>
      <Form key={mode} form={form} action={address(mode)} submit={submit}>
        {mode === "login" && (
          <>
            <Field {...field} name="username" label={t.usernameOrEmail} autocomplete="username" />
            <Password form={form} kind="current" name="password" label={t.password} />
          </>
        )}
        {mode === "register" && <RegisterFields t={t} form={form} />}
        {mode === "forgot" && (
          <Field {...field} name="email" label={t.email} hint={t.forgotHint} type="email" />
        )}
      </Form>
      {mode === "login" && <p>{link("forgot")}</p>}
    </div>
  );
}

function RegisterFields({ t, form }: Pick<Props, "t" | "form">): JSX.Element {
  const field = { form, required: true };
  return (
    <>
      <Field
        {...field}
        name="username"
        label={t.username}
        hint={t.usernameHint}
        autocomplete="username"
      />
      <Field {...field} name="email" label={t.email} hint={t.emailHint} type="email" />
      <Password form={form} kind="new" name="password" label={t.password} hint={t.passwordHint} />
      <Field form={form} name="nickname" label={t.nickname} autocomplete="nickname" />
    </>
  );
}
