// What the station's API sends, for checking the page. /api/openapi.json describes the same records.
export {};

declare global {
    const uPlot: typeof import('uplot');

    type Time = string;
    type Point = { lat: number; lon: number };
    type Area = GeoJSON.Polygon | GeoJSON.MultiPolygon;
    type Session = { user: string | null; can_view: boolean; can_command: boolean; has_sign_in: boolean };

    type Recovery = { point: Point; deadline: Time | null; reserve_hours: number };
    type Limits = { fence: Area | null; keep_outs: Area[]; recovery: Recovery | null; min_depth_m: number | null };
    type DeviceLimits = { device: string; limits: Limits };
    type Activity = { order: string; point: Point | null; doing: string; following: boolean | null; steered: boolean };
    type Preview = { device: string; commands: string[]; warnings: string[] };
    type Problem = { severity: 'warning' | 'critical'; text: string };
    type Sensor = { gain: number; low: number; high: number; drift_percent_per_day: number };
    type PackInUse = { id: string; valid_from: Time | null; valid_until: Time | null };

    type Device = {
        name: string;
        is_vehicle: boolean | null;
        revoked: boolean;
        last_contact: Time | null;
        silent: boolean;
        position: Point | null;
        battery: number | null;
        backlog: number | null;
        bytes_today: number | null;
        daily_bytes: number | null;
        pack: PackInUse | null;
        order: string | null;
        armed: boolean;
        sensor_fault: boolean;
        sensor: Sensor | null;
        readings: number;
        problems: Problem[];
        route: Point[];
        limits: Limits;
        queued_limits: Limits | null;
        limits_version: string;
        queued: Command[];
        activity: Activity | null;
        warnings: string[];
        awaited: boolean;
        next_contact: Time | null;
    };

    type AlertRank = 'danger' | 'warning' | 'notice';
    type Alert = {
        id: number;
        device: string;
        kind: string;
        time: Time;
        explanation: string;
        acknowledged_by: string | null;
        rank: AlertRank;
        ongoing: boolean;
        ended: Time | null;
        due: Time | null;
    };
    type Grid = { west: number; south: number; lon_step: number; lat_step: number; rows: number; columns: number };
    type MappedArea = { id: string; grid: Grid; devices: string[] };
    type Fleet = {
        now: Time;
        since: Time | null;
        version: string;
        simulated: boolean;
        problem: string | null;
        devices: Device[];
        alerts: Alert[];
        areas: MappedArea[];
    };

    type ScaleKind = 'log' | 'linear' | 'ratio' | 'difference' | 'size';
    type Layer = { name: string; title: string; label: string; scale: ScaleKind; values: (number | null)[] };
    type Isobath = { depth_m: number; lines: number[][][] };
    type Picture = { grid: Grid; layers: Layer[]; isobaths: Isobath[] };
    type Track = { name: string; lat: number[]; lon: number[]; chl: (number | null)[] };

    type Flagged = { time: Time; chl: number | null; reason: string };
    type Series = {
        count: number;
        flagged_count: number;
        seconds: number[];
        chl: (number | null)[];
        reason: (string | null)[];
        prior: (number | null)[];
        prior_low: (number | null)[];
        prior_high: (number | null)[];
        flagged: Flagged[];
    };
    type Decision = {
        time: Time;
        explanation: string;
        waypoints: Point[];
        expected_gain: number;
        next_sample: Time;
        armed: boolean;
    };
    type Command = {
        id: number;
        device: string;
        kind: string;
        what: string;
        by: string;
        issued: Time;
        expires: Time;
        state: string;
        chunks: number;
        chunks_delivered: number;
        standing: 'waiting' | 'may_arrive' | 'in_force' | 'not_followed' | 'replaced' | 'ended';
        detail: string | null;
        point: Point | null;
        if_withdrawn: string | null;
        warnings: string[];
    };
    type Enrolment = { name: string; files: { name: string; text: string }[] };

    type Stored = { name: string; files: number; bytes: number; is_folder: boolean };
    type Draft = {
        id: string;
        bytes: number;
        messages: number;
        cells: number;
        has_chart: boolean;
        valid_from: Time;
        valid_until: Time;
    };
    type Watch = {
        images: string | null;
        checked: Time | null;
        newest_image: Time | null;
        refreshed: Time | null;
        problem: string | null;
    };
    type AuditEntry = { time: Time; user: string; address: string; action: string };

    type Covariance = { km: number[]; measured: number[]; curve_km: number[]; curve: number[] };
    type Site = Point & { added_percent: number; explained_percent: number };
    type Result = {
        summary: string[];
        picture?: Picture | null;
        times?: Time[] | null;
        time?: Time | null;
        points?: (Point & { value: number })[] | null;
        covariance?: Covariance | null;
        sites?: Site[] | null;
        pack?: Draft | null;
        tracks?: Track[] | null;
        scores?: { name: string; error: number; gain_percent: number }[] | null;
        files: string[];
    };
    type Job = {
        id: string;
        title: string;
        state: 'waiting' | 'running' | 'done' | 'failed' | 'cancelled';
        step: string;
        warnings: string[];
        result: Result | null;
    };

    /** One screen of the page. */
    type View = {
        element: HTMLElement;
        open?(): void;
        update?(fleet: Fleet, hasChanged: boolean): void | Promise<void>;
        close?(): void;
    };
}
