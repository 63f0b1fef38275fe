/** How much of an outcome is drawn. Drawing is the page's own work, and much more of it would hold up typing. */
export const SHOWN = { lines: 1000, lineLength: 1000, remarks: 50 };

export const TIME_LIMIT_SECONDS = 30;
