/**
 * The commands that install Debian packages. There are none on a person's own account, where nobody asked for sudo.
 * @param {string[]} packages
 * @param {{ hasApt: boolean, isRoot: boolean, isCi: boolean }} host
 * @returns {string[]}
 */
export function aptCommands(packages, { hasApt, isRoot, isCi }) {
  if (!hasApt || !(isRoot || isCi)) return [];
  const apt = isRoot ? "apt-get" : "sudo -n apt-get";
  return [`${apt} update -qq`, `${apt} install -y -qq --no-install-recommends ${packages.join(" ")}`];
}
