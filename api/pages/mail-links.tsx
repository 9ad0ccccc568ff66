// The pages that mail links to. Opening one changes nothing, since mail scanners open links too.
// Their forms post back to the same address, which holds the token.
import { accountStrings } from "../../common/strings/account.ts";
import { pageStrings } from "../../common/strings/pages.ts";
import { Form, Password } from "../../common/ui/fields.tsx";
import type { FormState } from "../../common/ui/form-state.ts";
import { resetPassword } from "../account/reset.ts";
import { unsubscribe } from "../notifications/actions.ts";
import type { AppContext } from "../services.ts";
import { formValues, refusedForm, seeOther } from "./forms.ts";
import { pageLang, renderPage } from "./shell.tsx";

/** Asks for a new password. */
export function showReset(c: AppContext, form: FormState = {}): Response {
  const t = { ...accountStrings[pageLang(c)], ...pageStrings[pageLang(c)] };
  const linkIsBad = form.error && form.field !== "password";
  return renderPage(
    c,
    { title: t.resetTitle, width: "narrow" },
    <>
      <h1>{t.resetTitle}</h1>
      <Form form={form} submit={t.resetSubmit}>
        <Password
          form={form}
          kind="new"
          name="password"
          label={t.newPassword}
          hint={t.passwordHint}
        />
      </Form>
      {linkIsBad && (
        <p>
          <a href={`${c.env.services.site().base}_/forgot`}>{t.askAgain}</a>
        </p>
      )}
    </>,
  );
}

/** Sets the new password, which also signs in. */
export async function submitReset(c: AppContext): Promise<Response> {
  const { password } = await formValues(c);
  try {
    await resetPassword(c, { token: c.req.query("token"), password });
  } catch (thrown) {
    return showReset(c, refusedForm(c, thrown, {}));
  }
  return seeOther(c, `${c.env.services.site().base}_/account?done=password#password`);
}

/** Offers to stop mail about replies, or says that it has stopped. */
export function showUnsubscribe(c: AppContext, form: FormState = {}): Response {
  const t = pageStrings[pageLang(c)];
  return renderPage(
    c,
    { title: t.unsubscribeTitle, width: "narrow" },
    <>
      <h1>{t.unsubscribeTitle}</h1>
      {c.req.query("done")
        ? <p role="status">{t.unsubscribed}</p>
        : (
          <Form form={form} submit={t.unsubscribe}>
            <p>{t.unsubscribeHint}</p>
          </Form>
        )}
    </>,
  );
}

/** Stops the mail. */
export async function submitUnsubscribe(c: AppContext): Promise<Response> {
  try {
    await unsubscribe(c, c.req.query("token"));
  } catch (thrown) {
    return showUnsubscribe(c, refusedForm(c, thrown, {}));
  }
  return seeOther(c, `${c.env.services.site().base}_/unsubscribe?done=1`);
}
