import { PasswordPage } from "@/components/accounts/password-page";
import { modelPage } from "@/components/shell/model-page";

export const metadata = { title: "Change password" };

export default modelPage(({ context, zone }) => <PasswordPage context={context} zone={zone} />, { isAlwaysLive: true });
