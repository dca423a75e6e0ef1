import { endLoan } from "@/app/actions/requests";
import { capitalize } from "@/lib/base/text/phrases";
import type { Loan } from "@/lib/operations/portal/list-own-roles";
import { ConfirmButton } from "../forms/confirm-button";
import { Badge } from "../ui/badge";
import { Row, Rows } from "./rows";

export function LoanRows({ loans, viewer }: { loans: Loan[]; viewer?: string }) {
  return (
    <Rows>
      {loans.map(({ role, by, to, byName, toName, span, isDormant }) => {
        const title = `${role}, lent by ${by === viewer ? "you" : byName} to ${to === viewer ? "you" : toName}`;
        return (
          <Row
            key={JSON.stringify([role, by, to])}
            title={title}
            badges={isDormant && <Badge>not in force</Badge>}
            action={
              <ConfirmButton
                title={`End the loan of ${role}`}
                description={`It ends at once for ${to === viewer ? "you" : toName}.`}
                verb="End"
                done="Ended"
                action={endLoan.bind(null, role, by, to)}
              />
            }
          >
            {capitalize(span)}.{isDormant && " It counts only while the lender holds the role."}
          </Row>
        );
      })}
    </Rows>
  );
}
