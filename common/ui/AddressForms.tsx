import type { JSX } from "preact";
import { fill } from "../lang.ts";
import type { AddressStrings } from "../strings/addresses.ts";
import { Field, Form, Outcome, Password } from "./fields.tsx";
import type { FormState } from "./form-state.ts";

interface Props {
  base: string;
  t: AddressStrings;
  user: { email: string; email_confirmed: boolean; pending_email: string; has_password: boolean };
  /** Whether the server can send mail. */
  mail: boolean;
  forms: { address?: FormState; confirm?: FormState };
}

/** How an account's address stands, and the forms that confirm and change it. */
export function AddressForms({ base, t, user, mail, forms }: Props): JSX.Element {
  const { address = {}, confirm = {} } = forms;
  const awaitsLink = user.pending_email || (user.email && !user.email_confirmed);
  return (
    <>
      {mail && (
        <form
          class="nb-form"
          method="post"
          action={`${base}_/address?form=confirm`}
          onSubmit={confirm.onSubmit}
        >
          <p>
            {fill(user.email_confirmed ? t.confirmed : user.email ? t.unconfirmed : t.none, {
              address: user.email,
            })}
          </p>
          {user.pending_email && <p>{fill(t.pending, { address: user.pending_email })}</p>}
          {awaitsLink && (
            <div class="nb-row">
              <button type="submit" class="nb-button">{t.sendLink}</button>
            </div>
          )}
          <Outcome form={confirm} />
        </form>
      )}
      <Form form={address} action={`${base}_/address`} submit={t.change}>
        <Field form={address} name="email" label={t.newAddress} type="email" required />
        {user.has_password && (
          <Password form={address} kind="current" name="password" label={t.password} />
        )}
      </Form>
    </>
  );
}
