import { ALL_OPERATIONS, type Entities, type Kind } from "../../policy/model";
import type { Prisma } from "../generated/client";

export interface Rows {
  Settings: Prisma.SettingsCreateManyInput;
  Attribute: Prisma.AttributeCreateManyInput;
  ObjectType: Prisma.ObjectTypeCreateManyInput;
  Operation: Prisma.OperationCreateManyInput;
  User: Prisma.UserCreateManyInput;
  UserAttribute: Prisma.UserAttributeCreateManyInput;
  StoredObject: Prisma.StoredObjectCreateManyInput;
  ObjectAttribute: Prisma.ObjectAttributeCreateManyInput;
  Role: Prisma.RoleCreateManyInput;
  ScheduleWindow: Prisma.ScheduleWindowCreateManyInput;
  Grant: Prisma.GrantCreateManyInput;
  WildcardGrant: Prisma.WildcardGrantCreateManyInput;
  Edge: Prisma.EdgeCreateManyInput;
  Pairing: Prisma.PairingCreateManyInput;
  Owner: Prisma.OwnerCreateManyInput;
  Member: Prisma.MemberCreateManyInput;
  Constraint: Prisma.ConstraintCreateManyInput;
  ConstraintRole: Prisma.ConstraintRoleCreateManyInput;
  Delegation: Prisma.DelegationCreateManyInput;
  PolicyTest: Prisma.PolicyTestCreateManyInput;
}
export type Table = keyof Rows;

/** Each table after those that it refers to. */
export const PRIMARY_KEYS: { [T in Table]: (keyof Rows[T] & string)[] } = {
  Settings: ["id"],
  Attribute: ["scope", "name"],
  ObjectType: ["name"],
  Operation: ["type", "name"],
  User: ["id"],
  UserAttribute: ["userId", "name"],
  StoredObject: ["type", "id"],
  ObjectAttribute: ["type", "objectId", "name"],
  Role: ["layer", "name"],
  ScheduleWindow: ["layer", "roleName", "position"],
  Grant: ["layer", "roleName", "type", "operation"],
  WildcardGrant: ["layer", "roleName", "type"],
  Edge: ["layer", "seniorName", "juniorName"],
  Pairing: ["layer", "roleName", "staticName"],
  Owner: ["layer", "roleName", "userId"],
  Member: ["layer", "roleName", "userId", "position"],
  Constraint: ["name"],
  ConstraintRole: ["constraintName", "roleName"],
  Delegation: ["layer", "roleName", "byId", "toId", "position"],
  PolicyTest: ["name"],
};

export type RowsByTable = { [T in Table]?: Rows[T][] };

/** Every row names all its columns, even unset ones, so that an update clears them. */
const ROWS: { [K in Kind]: (entity: Entities[K]) => RowsByTable } = {
  settings: ({ timezone, sessions, subjectTypes }) => ({
    Settings: [{ id: 1, timezone, sessionsRequired: sessions === "required", subjectTypes }],
  }),
  attribute: ({ scope, name, type, dynamic, storeOnly, values, description }) => ({
    Attribute: [{ scope, name, type, dynamic, storeOnly, values, description }],
  }),
  objectType: ({ name: type, description, operations, guarded }) => {
    const dynamic = new Set(guarded.dynamic);
    const object = new Set(guarded.object);
    return {
      ObjectType: [{ name: type, description }],
      Operation: operations.map((name) => ({
        type,
        name,
        dynamicGuard: dynamic.has(name),
        objectGuard: object.has(name),
      })),
    };
  },
  user: ({ id, name, disabled, attributes }) => ({
    User: [{ id, name, disabled }],
    UserAttribute: Object.entries(attributes).map(([name, value]) => ({ userId: id, scope: "user", name, value })),
  }),
  object: ({ type, id, attributes }) => ({
    StoredObject: [{ type, id }],
    ObjectAttribute: Object.entries(attributes).map(([name, value]) => ({
      type,
      objectId: id,
      scope: "object",
      name,
      value,
    })),
  }),
  role: (entity) => {
    const { layer, name, description, everyone, rule, delegable, schedule, permissions, inherits, staticRoles } =
      entity;
    const requestable = entity.requestable && JSON.stringify(entity.requestable);
    const role = { layer, roleName: name };
    const grants = Object.entries(permissions).flatMap(([type, operations]) =>
      operations.map((operation) => ({ ...role, type, operation })),
    );
    return {
      Role: [
        { layer, name, description, everyone, rule, delegable, requestable, scheduleTimezone: schedule?.timezone },
      ],
      Owner: entity.owners?.map((userId) => ({ ...role, userId })),
      ScheduleWindow: schedule?.windows.map(({ days, from, until }, position) => ({
        ...role,
        position,
        days,
        from,
        until,
      })),
      Grant: grants.filter(({ operation }) => operation !== ALL_OPERATIONS),
      WildcardGrant: grants
        .filter(({ operation }) => operation === ALL_OPERATIONS)
        .map(({ type }) => ({ ...role, type })),
      Edge: inherits.map((juniorName) => ({ layer, seniorName: name, juniorName })),
      Pairing: staticRoles.map((staticName) => ({ ...role, staticLayer: "static", staticName })),
    };
  },
  membership: ({ layer, role, user, periods }) => ({
    Member: periods.map(({ from, until }, position) => ({
      layer,
      roleName: role,
      userId: user,
      position,
      from,
      until,
    })),
  }),
  constraint: ({ name, description, max, scope, under, roles }) => ({
    Constraint: [
      { name, description, max, scope, underLayer: under === undefined ? undefined : "dynamic", underName: under },
    ],
    ConstraintRole: roles.map((roleName) => ({ constraintName: name, layer: "static", roleName })),
  }),
  delegation: ({ role, by, to, periods }) => ({
    Delegation: periods.map(({ from, until }, position) => ({
      layer: "static",
      roleName: role,
      byId: by,
      toId: to,
      position,
      from,
      until: until!,
    })),
  }),
  test: ({ name, ...definition }) => ({ PolicyTest: [{ name, definition: JSON.stringify(definition) }] }),
};

export function rowsOf<K extends Kind>(kind: K, entity: Entities[K] | null): RowsByTable {
  return entity ? ROWS[kind](entity) : {};
}
