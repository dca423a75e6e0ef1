"use client";

import { Printer } from "lucide-react";
import { Button } from "./button";

export const PrintButton = () => (
  <Button look="primary" icon={Printer} onClick={() => print()}>
    Print
  </Button>
);
