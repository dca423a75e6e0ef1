"use server";

import { runAction } from "@/lib/console/adapters";
import { assignAsOwner } from "@/lib/operations/portal/assign-as-owner";
import { lendRole } from "@/lib/operations/portal/lend-role";
import { revokeAsOwner } from "@/lib/operations/portal/revoke-as-owner";
import { withdrawLoan } from "@/lib/operations/portal/withdraw-loan";
import { approveRequest } from "@/lib/operations/requests/approve-request";
import { completeTask } from "@/lib/operations/requests/complete-task";
import { createRequest } from "@/lib/operations/requests/create-request";
import { denyRequest } from "@/lib/operations/requests/deny-request";
import { endRequest } from "@/lib/operations/requests/end-request";

export async function askForRole(role: string, duration: string, reason: string, task?: string, from?: string) {
  return runAction(createRequest, { role, duration, reason, task, from });
}

export async function approve(id: string, stage: number, note: string, duration: string) {
  return runAction(approveRequest, { id, stage, note, duration });
}

export async function deny(id: string, stage: number, note: string) {
  return runAction(denyRequest, { id, stage, note });
}

export async function endAccessRequest(id: string) {
  return runAction(endRequest, { id });
}

export async function finishTask(task: string) {
  return runAction(completeTask, { task });
}

export async function addMember(role: string, user: string, note: string, until?: string) {
  return runAction(assignAsOwner, { role, user, note, until });
}

export async function removeMember(role: string, user: string) {
  return runAction(revokeAsOwner, { role, user });
}

export async function lend(role: string, user: string, until: string) {
  return runAction(lendRole, { role, user, until });
}

export async function endLoan(role: string, lender: string, user: string) {
  return runAction(withdrawLoan, { role, lender, user });
}
