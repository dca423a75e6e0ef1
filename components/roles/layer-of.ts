import { notFound } from "next/navigation";
import { LAYERS, type Layer } from "@/lib/rules/attributes";

export const layerOf = (segment: string): Layer => LAYERS.find((layer) => layer === segment) ?? notFound();
