import { PasswordPage } from "@/components/accounts/password-page";
import { portalPage } from "@/components/portal/portal-page";

export const metadata = { title: "Change password" };

export default portalPage(undefined, ({ context, zone }) => <PasswordPage context={context} zone={zone} />);
