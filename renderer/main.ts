import '@fontsource-variable/inter'
import { createPinia } from 'pinia'
import { createApp, type Component } from 'vue'
import { notify } from './service/notices.ts'
import AppShell from './shell/AppShell.vue'
import './styles/palette.css'
import './styles/base.css'
import './styles/controls.css'

const app = createApp(AppShell as Component).use(createPinia())
app.config.errorHandler = (error) => notify(error)
window.addEventListener('unhandledrejection', (event) => {
  event.preventDefault()
  notify(event.reason)
})
app.mount('#app')
