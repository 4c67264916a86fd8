import './backend/client';
