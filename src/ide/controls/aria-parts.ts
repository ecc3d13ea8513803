// The parts of React Aria in use. They are a tenth of a first visit, and none shows until a menu or a dialog opens.
export {
  Autocomplete,
  Dialog,
  Header,
  Heading,
  Input,
  Menu,
  MenuItem,
  MenuSection,
  Modal,
  ModalOverlay,
  Popover,
  TextField,
} from "react-aria-components";
