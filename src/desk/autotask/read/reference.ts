import type { Target } from '../../records.ts';

export interface PicklistValue {
  /** Autotask sends text, even for a field that holds a number. */
  value: string;
  label: string;
  isActive: boolean;
  isDefaultValue: boolean;
  sortOrder?: number;
  /** For a sub-issue type, its issue type. */
  parentValue?: string | null;
}

export interface FieldInfo {
  name: string;
  dataType: string;
  length: number;
  isRequired: boolean;
  isReadOnly: boolean;
  isQueryable: boolean;
  isPickList: boolean;
  picklistValues: PicklistValue[] | null;
}

export interface UserDefinedFieldInfo extends Omit<FieldInfo, 'dataType'> {
  /** Tenants' answers have one or the other. */
  type?: string;
  dataType?: string;
  defaultValue?: string | null;
}

/** What seldom changes, cached. An entity is named as in a path: `Tickets`. Labels match in any case. */
export interface Reference {
  fields(entity: string): Promise<FieldInfo[]>;
  userDefinedFields(entity: string): Promise<UserDefinedFieldInfo[]>;
  /** The active values, in Autotask's order. */
  picklist(entity: string, field: string): Promise<PicklistValue[]>;
  valueOf(entity: string, field: string, label: string): Promise<number | null>;
  /** Knows inactive values too. */
  labelOf(entity: string, field: string, value: unknown): Promise<string | null>;
  roleId(name: string): Promise<number | null>;
  workTypeId(name: string): Promise<number | null>;
  /** To be called once a contact with this address has been created. */
  forgetContacts(email: string): void;
  /** From a whole record of `Tickets`, `Tasks` or `Projects`. */
  toTarget(kind: Target['kind'], record: object): Promise<Target>;
}
